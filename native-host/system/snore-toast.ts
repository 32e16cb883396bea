import { createRequire } from 'node:module';
import { dirname, join, win32 } from 'node:path';

/** Windows shows a toast under the name of the Start-menu shortcut that has this id. */
export const TOAST_APP_ID = 'Rulie.Notifications';

/** Names the program that Windows starts for a click. All users of SnoreToast 0.7 share it. */
export const ACTIVATOR_KEY =
  'HKCU\\Software\\Classes\\CLSID\\{eb1fdd5b-8f70-4b5a-b230-998a2dc19303}';

/** The helper for toasts that node-notifier carries. Windows on Arm runs the x86 one. */
export function findSnoreToast(): string {
  const notifier = createRequire(import.meta.url).resolve('node-notifier');
  const name = `snoretoast-${process.arch === 'x64' ? 'x64' : 'x86'}.exe`;
  return join(dirname(notifier), 'vendor/snoreToast', name);
}

/** `unnamed` is the one that SnoreToast makes for a toast with no app id. */
export function toastShortcuts(env = process.env): Record<'own' | 'unnamed', string> {
  const menu = win32.join(env.APPDATA ?? '', 'Microsoft/Windows/Start Menu/Programs');
  return {
    own: win32.join(menu, 'Rulie.lnk'),
    unnamed: win32.join(menu, 'SnoreToast/0.7.0/SnoreToast.lnk'),
  };
}
