import { hasAutostart } from '../../../install/autostart.ts';
import type { Browser } from '../../../install/browsers.ts';
import { shakeHands } from '../../../install/handshake.ts';
import {
  chooseBrowsers,
  keepInstalledDataFolder,
  register,
  removeProgram,
  startAutostart,
  stopAutostart,
  switchTo,
  unregister,
} from '../../../install/install.ts';
import { programFolder, thisMachine } from '../../../install/machine.ts';
import { nextSteps } from '../../../install/next-steps.ts';
import { copyProgram, removeOtherCopies } from '../../../install/program-copy.ts';
import { explainSandboxed } from '../../../install/sandboxed.ts';
import { hasCode } from '../../base/errors.ts';
import { Database } from '../../store/database.ts';
import { purgeData } from '../../store/purge.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { ownBuild } from '../../system/own-build.ts';
import { retireEngine } from '../engine/engine-access.ts';
import {
  type OutputOptions,
  print,
  printIfEmpty,
  printLines,
  printRemark,
} from '../output/print.ts';
import { confirm } from '../prompts/prompt.ts';

export interface InstallOptions extends OutputOptions {
  browser?: string[];
  purge?: boolean;
}

export async function runInstall(options: InstallOptions): Promise<void> {
  const machine = thisMachine();
  for (const { message, remedy } of explainSandboxed(machine)) {
    printRemark(`${message} ${remedy}`);
  }
  const browsers = chooseBrowsers(options.browser);
  for (const { browser, path } of register(browsers, await putInPlace())) {
    print(
      options,
      { browser: browser.name, manifest: path },
      `Registered for ${browser.title}: ${path}`,
    );
  }
  if (!options.json) {
    printLines('The host starts and answers.', '', ...nextSteps(browsers, machine));
    await offerAutostart(browsers);
  }
}

/** Firefox forgets the add-on at each restart, and Rulie would fall silent with it. */
async function offerAutostart(browsers: Browser[]): Promise<void> {
  const hasFirefox = browsers.some(({ family }) => family === 'firefox');
  if (!hasFirefox || hasAutostart(thisMachine()) || !process.stdout.isTTY) {
    return;
  }
  // The installation is complete by now, so Ctrl-C only declines this offer.
  if (
    await confirm('Start Rulie at login, so that it notifies without Firefox?').catch(() => false)
  ) {
    switchAutostartOn({});
  }
}

export async function runUninstall(options: InstallOptions): Promise<void> {
  keepInstalledDataFolder();
  const folder = findDataFolder();
  const removed = unregister();
  await retireEngine(() => true);
  removed.push(...(options.purge ? await purgeData(folder, explainKeptKey) : []));
  // Last, so that a purge which a locked keychain has stopped can be run again.
  removed.push(...removeProgram());
  printIfEmpty(options, removed, 'Nothing was installed.');
  for (const path of removed) {
    print(options, { removed: path }, `Removed ${path}`);
  }
  if (!options.purge && !options.json) {
    printLines(`Accounts and rules stay in ${folder}; --purge erases them.`);
  }
}

function explainKeptKey(name: string): void {
  printRemark(
    `This data folder is a copy, so the original's key stays in the keychain: "${name}" under "Rulie". ` +
      'If the original is gone, you can delete the key there.',
  );
}

export async function runAutostart(isOn: boolean, options: OutputOptions): Promise<void> {
  if (!isOn) {
    stopAutostart();
    print(options, { autostart: false }, 'Rulie no longer starts at login.');
    return;
  }
  await putInPlace();
  switchAutostartOn(options);
}

function switchAutostartOn(options: OutputOptions): void {
  const by = startAutostart();
  const now = ['systemd', 'launchd'].includes(by)
    ? 'It is running now.'
    : 'Until then, run "rulie watch --background".';
  print(options, { autostart: true, by }, `Rulie starts at every login. ${now}`);
}

/** Installs this build, has it take over from any other, and proves that it starts. */
async function putInPlace(): Promise<string> {
  keepInstalledDataFolder();
  const folder = programFolder(thisMachine());
  refuseNewerData();
  const copy = await copyProgram(folder);
  const format = Database.storedFormat(findDataFolder());
  const { host, switchBack } = switchTo(copy);
  try {
    await retireEngine(({ build }) => build !== ownBuild() || copy.replacesSameBuild);
    await shakeHands(host);
  } catch (error) {
    // The old copy cannot read data that the new one has migrated.
    if (Database.storedFormat(findDataFolder()) === format) {
      switchBack();
    }
    throw error;
  }
  removeOtherCopies(folder, copy);
  return host;
}

/** An older Rulie must not replace the one that can read the data. */
function refuseNewerData(): void {
  try {
    Database.verify(findDataFolder());
  } catch (error) {
    if (hasCode(error, 'DATABASE_TOO_NEW')) {
      throw error;
    }
  }
}
