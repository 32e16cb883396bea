import { type Command, Option } from 'commander';
import { print, printRemark } from '../output/print.ts';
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
    .addOption(
      new Option('--stop', 'end the watcher that runs in the background').conflicts('background'),
    )
    // Marks the watcher of a machine with no desktop as one that --stop ends.
    .addOption(new Option('--as-service').hideHelp())
    .action(async (options: WatchOptions & { background?: boolean; stop?: boolean }) => {
      if (options.stop) {
        const stopped = await (await import('./background.ts')).stopWatchingInBackground();
        const words = stopped ? 'has ended' : 'was not running';
        print(options, { stopped }, `The watcher in the background ${words}.`);
        return;
      }
      if (options.background) {
        await (await import('./background.ts')).watchInBackground();
        printRemark('Started in the background. "rulie status" shows how it is doing.');
        return;
      }
      const { Watcher } = await import('./watcher.ts');
      await new Watcher(options).start();
    });
}
