import type { Command } from 'commander';
import { type OutputOptions, print, printIfEmpty, printLines } from '../output.ts';

interface InstallOptions extends OutputOptions {
  browser?: string[];
}

export function addInstallCommands(program: Command): void {
  const collect = (name: string, names: string[] = []): string[] => [...names, name];
  program
    .command('install')
    .option(
      '--browser <name>',
      'chrome, chromium, edge, brave, vivaldi, firefox or librewolf; repeat for more (default: those found)',
      collect,
    )
    .description("register the host for this user's browsers")
    .action(runInstall);
  program
    .command('uninstall')
    .description('undo "install"; accounts, rules and passwords stay')
    .action(runUninstall);
}

async function runInstall(options: InstallOptions): Promise<void> {
  const { install, loadingSteps } = await import('../../../install/install.ts');
  const { browsers, registrations } = await install(options.browser);
  for (const { browser, path } of registrations) {
    print(
      options,
      { browser: browser.name, manifest: path },
      `Registered for ${browser.title}: ${path}`,
    );
  }
  if (!options.json) {
    printLines('The host starts and answers.', '', ...loadingSteps(browsers));
  }
}

async function runUninstall(options: OutputOptions): Promise<void> {
  const { uninstall } = await import('../../../install/install.ts');
  const removed = uninstall();
  printIfEmpty(options, removed, 'Nothing was installed.');
  for (const path of removed) {
    print(options, { removed: path }, `Removed ${path}`);
  }
}
