import type { Command } from 'commander';
import type { AccountView } from '../../api/account.ts';
import type { Status } from '../../api/methods.ts';
import { listAll } from '../../api/paging.ts';
import { countOf } from '../../base/display-text.ts';
import { remedyWithCommand } from '../../base/errors.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { unresponsiveEngine } from '../../transport/stopped-process.ts';
import { joinEngine } from '../engine/join-engine.ts';
import { accountJson, accountStateLines } from '../output/account-lines.ts';
import { destinationLines } from '../output/destination-lines.ts';
import { describePause, isoTime, localTime, type OutputOptions, print } from '../output/print.ts';

export function addStatusCommand(program: Command): void {
  program
    .command('status')
    .description("show the accounts' state and what is pending")
    .action(showStatus);
}

export async function showStatus(options: OutputOptions): Promise<void> {
  const [status, accounts] = await readStatus();
  const { enginePid, nextDue, pausedUntil, quietUntil, accountHolds, gap, problem } = status;
  const value = {
    ...status,
    running: enginePid !== null,
    nextDue: nextDue === null ? null : isoTime(nextDue),
    pausedUntil: pausedUntil === null ? null : isoTime(pausedUntil),
    quietUntil: quietUntil ? isoTime(quietUntil) : null,
    accountHolds: accountHolds.map((hold) => ({ ...hold, until: isoTime(hold.until) })),
    gap: gap && { ...gap, from: isoTime(gap.from), to: isoTime(gap.to) },
    accounts: accounts.map(accountJson),
  };
  const linesOf = (account: AccountView): string[] => [
    ...accountStateLines(account),
    ...(gap?.accountIds.includes(account.id)
      ? [`  Not watched from ${localTime(gap.from)} to ${localTime(gap.to)}, and caught up since.`]
      : []),
    ...accountHolds.filter(({ accountId }) => accountId === account.id).map(describeHold),
  ];
  const next = nextDue === null ? '' : `, the next due ${localTime(nextDue)}`;
  print(
    options,
    value,
    describeEngine(status),
    ...(pausedUntil ? [describePause(pausedUntil)] : []),
    ...(quietUntil ? [`Quiet hours until ${localTime(quietUntil)}.`] : []),
    ...(problem ? [`  ${problem.message}`, `  ${remedyWithCommand(problem)}`] : []),
    ...(accounts.length > 0 ? accounts.flatMap(linesOf) : ['No accounts.']),
    ...(status.destinations ?? []).flatMap(destinationLines),
    `${countOf(status.rules, 'rule')}; ${countOf(status.pending, 'notification')} pending${next}.`,
  );
}

async function readStatus(): Promise<[Status, AccountView[]]> {
  const folder = findDataFolder();
  const { engine, frozenPid } = await joinEngine(folder);
  if (!engine) {
    const { readStatusAtRest } = await import('../../core/insight/stored-status.ts');
    const [status, accounts] = readStatusAtRest(folder);
    const frozen = frozenPid
      ? { enginePid: frozenPid, problem: unresponsiveEngine(frozenPid) }
      : {};
    return [{ ...status, ...frozen }, accounts];
  }
  const { call, close } = engine;
  return Promise.all([call('status', {}), listAll(call, 'accounts.list', {})]).finally(close);
}

function describeHold({ cause, until }: Status['accountHolds'][number]): string {
  return cause === 'pause'
    ? `  ${describePause(until)}`
    : `  Outside its hours until ${localTime(until)}.`;
}

function describeEngine({ enginePid, presenters, problem }: Status): string {
  if (problem?.code === 'ENGINE_UNRESPONSIVE') {
    return 'Rulie does not answer.';
  }
  if (enginePid === null) {
    return 'Rulie is not running. Open a browser that has the extension, or run "rulie watch".';
  }
  const place = presenters[0]
    ? `showing notifications in: ${presenters[0]}`
    : 'with nowhere to show notifications';
  return `Rulie is running (process ${enginePid}), ${place}.`;
}
