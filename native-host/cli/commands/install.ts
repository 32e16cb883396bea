import { Argument, type Command } from 'commander';
import type { AutostartOptions, InstallOptions } from './installing.ts';

const installing = () => import('./installing.ts');

export function addInstallCommands(program: Command): void {
  const collect = (name: string, names: string[] = []): string[] => [...names, name];
  program
    .command('install')
    .option(
      '--browser <name>',
      'chrome, chromium, edge, brave, vivaldi, firefox or librewolf; repeat for more (default: those found)',
      collect,
    )
    .description("install or upgrade the host for this user's browsers")
    .action(async (options: InstallOptions) => (await installing()).runInstall(options));
  program
    .command('uninstall')
    .option('--purge', 'also erase accounts, rules, stored mail and passwords')
    .description('stop Rulie and remove all that was installed')
    .action(async (options: InstallOptions) => (await installing()).runUninstall(options));
  program
    .command('autostart')
    .addArgument(new Argument('<state>').choices(['on', 'off']))
    .option('--no-desktop', 'start with the machine, and only send to phones and webhooks')
    .description('keep watching with the browser closed: now, and from every login')
    .action(async (state: string, options: AutostartOptions) =>
      (await installing()).runAutostart(state === 'on', options),
    );
}
