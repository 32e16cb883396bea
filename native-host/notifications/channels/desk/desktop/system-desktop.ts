import { findDataFolder } from '../../../../system/data-folder.ts';
import { findSnoreToast } from '../../../../system/snore-toast.ts';
import { stableId } from '../../../../system/stable-id.ts';
import { appleScriptDesktop } from './apple-script-desktop.ts';
import { DbusDesktop } from './dbus-desktop.ts';
import type { Desktop, OnClick } from './desktop.ts';
import { notifySendDesktop } from './notify-send-desktop.ts';
import { bundledNotifier, homebrewNotifier } from './terminal-notifier-desktop.ts';
import { ToastDesktop } from './toast-desktop.ts';
import { provideToastShortcut } from './toast-shortcut.ts';

/** This system's way of showing a notification, with its fallback. */
export function systemDesktop(
  listener: { onClick: OnClick; onService: () => void },
  platform: NodeJS.Platform = process.platform,
): Desktop {
  if (platform === 'win32') {
    const helper = findSnoreToast();
    return new ToastDesktop({
      onClick: listener.onClick,
      helper,
      pipe: `\\\\.\\pipe\\rulie-toasts-${stableId(findDataFolder())}`,
      findAppId: () => provideToastShortcut(helper),
    });
  }
  if (platform === 'darwin') {
    const [bundled, homebrew] = [bundledNotifier(listener.onClick), homebrewNotifier()];
    return {
      show: async (notification, locale) =>
        (await bundled.show(notification, locale)) ||
        (await homebrew.show(notification, locale)) ||
        appleScriptDesktop.show(notification, locale),
    };
  }
  const dbus = new DbusDesktop(findDataFolder(), listener.onClick, listener.onService);
  return {
    // notify-send would ask the same bus, and other users can read its arguments.
    show: async (notification, locale) =>
      (await dbus.show(notification, locale)) ||
      (!dbus.isOnBus && notifySendDesktop.show(notification, locale).catch(() => false)),
    recall: () => dbus.recall(),
    withdraw: (id) => dbus.withdraw(id),
    close: () => dbus.close(),
  };
}
