import { type Command, Option } from 'commander';
import type { WatchOptions } from './watcher.ts';

export function addWatchCommand(program: Command): void {
  program
    .command('watch')
    .description('run without a browser: desktop notifications, and a line for each')
    .option('--no-desktop', 'print the lines only, and count that as shown')
    .addOption(new Option('--quiet', 'print no lines').conflicts('desktop'))
    .action(async (options: WatchOptions) => {
      const { Watcher } = await import('./watcher.ts');
      await new Watcher(options).start();
    });
}
