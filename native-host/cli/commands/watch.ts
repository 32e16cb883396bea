import { type Command, Option } from 'commander';
import { printRemark } from '../output/print.ts';
import type { WatchOptions } from './watcher.ts';

export function addWatchCommand(program: Command): void {
  program
    .command('watch')
    .description('run without a browser: desktop notifications, and a line for each')
    .option('--no-desktop', 'print the lines only, and count that as shown')
    .addOption(new Option('--quiet', 'print no lines').conflicts('desktop'))
    .addOption(
      new Option('--background', 'go on with no terminal or window, until you log out').conflicts(
        'desktop',
      ),
    )
    .option('--keep-trying', 'wait out a fault at the start, in place of ending')
    .action(async (options: WatchOptions & { background?: boolean }) => {
      if (options.background) {
        await (await import('./background.ts')).watchInBackground();
        printRemark('Started in the background. "rulie status" shows how it is doing.');
        return;
      }
      const { Watcher } = await import('./watcher.ts');
      await new Watcher(options).start();
    });
}
