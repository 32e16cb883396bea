import { HOST_NAME } from '../native-host/api/protocol.ts';
import type { Browser } from './browsers.ts';
import { userFolders } from './find-browsers.ts';
import { joinOn, type Machine, programFolder } from './machine.ts';

/** One place where a browser looks for the host's manifest. */
export interface Registration {
  browser: Browser;
  path: string;
  /** On Windows the browser looks here, and finds the path as the key's default value. */
  registryKey?: string;
}

export function registrationsOf(browser: Browser, machine: Machine): Registration[] {
  if (machine.platform === 'win32') {
    const path = joinOn(machine, programFolder(machine), `${HOST_NAME}.${browser.family}.json`);
    const registryKey = `HKCU\\Software\\${browser.windows.key}\\NativeMessagingHosts\\${HOST_NAME}`;
    return [{ browser, path, registryKey }];
  }
  const isMozillaOnLinux = browser.family === 'firefox' && machine.platform !== 'darwin';
  const hosts = isMozillaOnLinux ? 'native-messaging-hosts' : 'NativeMessagingHosts';
  return userFolders(browser, machine).map((folder) => ({
    browser,
    path: joinOn(machine, folder, hosts, `${HOST_NAME}.json`),
  }));
}
