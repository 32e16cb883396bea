import type { Command } from 'commander';
import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { MINUTE, parseDuration } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { withApi } from '../engine/engine-access.ts';
import { describePause, isoTime, type OutputOptions, print } from '../output/print.ts';

const LONGEST = 999_999 * MINUTE;

export function addPauseCommands(program: Command): void {
  program
    .command('pause')
    .argument('[length]', 'minutes, or a time like 90m, 1h or 2d; until resumed when left out')
    .argument('[unit]', 'for a length like 2 hours')
    .description('hold all but urgent notifications, for one summary afterwards')
    .action((length: string | undefined, unit: string | undefined, options: OutputOptions) =>
      setPause(length === undefined ? PAUSED_FOR_GOOD : endOf(length, unit), options),
    );
  program
    .command('resume')
    .description('end a pause')
    .action((options: OutputOptions) => setPause(0, options));
}

function endOf(length: string, unit: string | undefined): number {
  const typed = unit ? `${length} ${unit}` : length;
  const duration = /^\s*\d+\s*$/.test(typed) ? Number(typed) * MINUTE : parseDuration(typed);
  if (!duration || duration > LONGEST) {
    const remedy =
      'Give minutes such as 60, a time such as 90m, 1h or 2d, or nothing to pause until resumed.';
    throw new RulieError('BAD_REQUEST', `"${typed}" is not a length of time to pause for.`, {
      remedy,
    });
  }
  return Date.now() + duration;
}

async function setPause(until: number, options: OutputOptions): Promise<void> {
  await withApi((call) => call('pause.set', { until }));
  const pausedUntil = until ? isoTime(until) : null;
  print(options, { pausedUntil }, until ? describePause(until) : 'Not paused.');
}
