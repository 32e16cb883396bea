import type { Command } from 'commander';
import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { MINUTE, parseDuration } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { nameOfAccount } from '../../rules/rule-accounts.ts';
import { withApi } from '../engine/engine-access.ts';
import { findAccount } from '../engine/look-up.ts';
import { describePause, isoTime, type OutputOptions, print, printRemark } from '../output/print.ts';
import { parseComingMoment } from '../prompts/typed-moment.ts';

const LONGEST = 999_999 * MINUTE;

interface PauseOptions extends OutputOptions {
  until?: string;
  account?: string;
}

export function addPauseCommands(program: Command): void {
  program
    .command('pause')
    .argument('[length]', 'minutes, or a time like 90m, 1h or 2d; until resumed when left out')
    .argument('[unit]', 'for a length like 2 hours')
    .option('--until <time>', 'its end, such as 17:30, "monday 9:00" or 2027-01-11')
    .option('--account <account>', 'pause this account alone')
    .description('hold notifications, for one summary afterwards')
    .action((length: string | undefined, unit: string | undefined, options: PauseOptions) =>
      setPause(endOf(unit ? `${length} ${unit}` : length, options.until), options),
    );
  program
    .command('resume')
    .option('--account <account>', "end this account's own pause alone")
    .description('end every pause')
    .action((options: PauseOptions) => setPause(0, options));
}

function endOf(length: string | undefined, until: string | undefined): number {
  if (until === undefined) {
    return length === undefined ? PAUSED_FOR_GOOD : endAfter(length);
  }
  if (length !== undefined) {
    throw new RulieError('BAD_REQUEST', `The pause has both the length "${length}" and --until.`, {
      remedy: 'Give one of them. Put a time with a space in quotes.',
    });
  }
  const end = parseComingMoment('--until', until);
  if (end <= Date.now()) {
    throw new RulieError('BAD_REQUEST', `--until "${until}" has passed already.`, {
      remedy: 'Give a time that is still to come. "rulie resume" ends a pause.',
    });
  }
  return end;
}

function endAfter(typed: string): number {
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

async function setPause(until: number, options: PauseOptions): Promise<void> {
  await withApi(async (call) => {
    const account =
      options.account === undefined ? undefined : await findAccount(call, options.account);
    await call('pause.set', { until, accountId: account?.id });
    const outcome = until ? describePause(until) : 'Not paused.';
    const pausedUntil = until ? isoTime(until) : null;
    const line = account ? `${nameOfAccount(account)}: ${outcome}` : outcome;
    print(options, { pausedUntil, account: account?.email }, line);
    if (account && (await call('status', {})).pausedUntil) {
      printRemark('All accounts are paused as well. "rulie resume" ends that.');
    }
  });
}
