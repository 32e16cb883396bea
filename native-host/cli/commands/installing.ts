import { hasAutostart } from '../../../install/autostart.ts';
import { shakeHands } from '../../../install/handshake.ts';
import {
  chooseBrowsers,
  keepInstalledDataFolder,
  register,
  removeProgram,
  switchTo,
  unregister,
} from '../../../install/install.ts';
import { programFolder, thisMachine } from '../../../install/machine.ts';
import { nextSteps } from '../../../install/next-steps.ts';
import { copyProgram, removeOtherCopies } from '../../../install/program-copy.ts';
import { explainSandboxed } from '../../../install/sandboxed.ts';
import {
  enableLingering,
  isServiceManager,
  seemsToHaveDesktop,
  startAutostart,
  stopAutostart,
} from '../../../install/watching.ts';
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
import { stopWatchingInBackground, untilInBackground, watchInBackground } from './background.ts';

export interface InstallOptions extends OutputOptions {
  browser?: string[];
  purge?: boolean;
}

export interface AutostartOptions extends OutputOptions {
  desktop?: boolean;
}

export async function runInstall(options: InstallOptions): Promise<void> {
  const machine = thisMachine();
  for (const { message, remedy } of explainSandboxed(machine)) {
    printRemark(`${message} ${remedy}`);
  }
  const browsers = chooseBrowsers(options.browser);
  const { host, script } = await putInPlace();
  for (const { browser, path } of register(browsers, host)) {
    print(
      options,
      { browser: browser.name, manifest: path },
      `Registered for ${browser.title}: ${path}`,
    );
  }
  if (!options.json) {
    printLines('The host starts and answers.', '', ...nextSteps(browsers, machine));
    await offerAutostart(script);
  }
}

async function offerAutostart(script: string): Promise<void> {
  if (hasAutostart(thisMachine()) || !process.stdout.isTTY) {
    return;
  }
  const question = 'Start Rulie at login and now, so that it notifies with the browser closed?';
  // The installation is complete by now, so Ctrl-C only declines this offer.
  if (await confirm(question, { isUsual: true }).catch(() => false)) {
    await switchAutostartOn(script, {});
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

export async function runAutostart(isOn: boolean, options: AutostartOptions): Promise<void> {
  if (isOn) {
    await switchAutostartOn((await putInPlace()).script, options);
    return;
  }
  keepInstalledDataFolder();
  stopAutostart();
  await stopWatchingInBackground();
  print(
    options,
    { autostart: false },
    'Rulie now watches only while a browser with the extension is open.',
  );
}

async function switchAutostartOn(script: string, options: AutostartOptions): Promise<void> {
  const by = startAutostart({ hasDesktop: options.desktop && undefined });
  await (isServiceManager(by) ? untilInBackground() : watchInBackground(script));
  const when = by === 'server' ? describeStartOfServer() : 'at every login.';
  print(options, { autostart: true, by }, `Rulie is running now, and starts ${when}`);
  if (by === 'xdg' && !seemsToHaveDesktop(thisMachine())) {
    printRemark(
      'Only a desktop would start it, and none was found. Without systemd, have your service manager run "rulie watch --no-desktop --keep-trying".',
    );
  }
}

function describeStartOfServer(): string {
  const sends = 'With no desktop, it only sends to phones and webhooks.';
  return enableLingering()
    ? `with this machine. ${sends}`
    : `at every login. ${sends} To have it run while you are logged out, run: sudo loginctl enable-linger $USER`;
}

/** Installs this build, has it take over from any other, and proves that it starts. */
async function putInPlace(): Promise<{ host: string; script: string }> {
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
  return { host, script: copy.script };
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
