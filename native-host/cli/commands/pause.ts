import type { Command } from 'commander';
import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { MINUTE } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { withApi } from '../engine/engine-access.ts';
import { describePause, isoTime, type OutputOptions, print } from '../output/print.ts';

export function addPauseCommands(program: Command): void {
  program
    .command('pause')
    .argument('[minutes]', 'how long; until resumed when left out')
    .description('hold all but urgent notifications, for one summary afterwards')
    .action((minutes: string | undefined, options: OutputOptions) =>
      setPause(endOf(minutes), options),
    );
  program
    .command('resume')
    .description('end a pause')
    .action((options: OutputOptions) => setPause(0, options));
}

function endOf(minutes: string | undefined): number {
  if (minutes !== undefined && !/^[1-9]\d{0,5}$/.test(minutes)) {
    const remedy = 'Give a whole number such as 60, or nothing to pause until resumed.';
    throw new RulieError('BAD_REQUEST', `"${minutes}" is not a number of minutes.`, { remedy });
  }
  return minutes ? Date.now() + Number(minutes) * MINUTE : PAUSED_FOR_GOOD;
}

async function setPause(until: number, options: OutputOptions): Promise<void> {
  await withApi((call) => call('pause.set', { until }));
  print(
    options,
    { pausedUntil: until ? isoTime(until) : null },
    until ? describePause(until) : 'Not paused.',
  );
}
