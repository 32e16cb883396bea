import { type Command, Option } from 'commander';
import { WATCH_QUIETLY } from '../../../install/autostart.ts';
import { print, printRemark } from '../output/print.ts';
import type { WatchOptions } from './watcher.ts';

type Modes = { background?: boolean; stop?: boolean; supervised?: boolean };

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
    // The quiet watcher, started again after a crash, where no service manager does that.
    .addOption(new Option('--supervised').hideHelp())
    .action(async (options: WatchOptions & Modes) => {
      if (options.supervised) {
        await (await import('../engine/supervisor.ts')).supervise(WATCH_QUIETLY);
        return;
      }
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
