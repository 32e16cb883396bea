import { appleScriptDesktop } from './apple-script-desktop.ts';
import { DbusDesktop } from './dbus-desktop.ts';
import type { Desktop, OnClick } from './desktop.ts';
import { NotifierDesktop } from './notifier-desktop.ts';

/** This system's ways of showing a notification, each tried when the one before it fails. */
export function systemDesktop(
  listener: { onClick: OnClick; onService: () => void },
  platform: NodeJS.Platform = process.platform,
): Desktop {
  const ways: Desktop[] = [new NotifierDesktop(listener.onClick, platform)];
  if (platform === 'darwin') {
    ways.push(appleScriptDesktop);
  } else if (platform !== 'win32') {
    ways.unshift(new DbusDesktop(listener.onClick, listener.onService));
  }
  return {
    async show(notification) {
      for (const way of ways) {
        // Starting a helper built for another processor throws, where other failures call back.
        if (await way.show(notification).catch(() => false)) {
          return true;
        }
      }
      return false;
    },
    withdraw: (id) => ways.map((way) => way.withdraw?.(id)),
    close: () => ways.map((way) => way.close?.()),
  };
}
