import { type Delivery, dueOf } from '../../attention/fate.ts';
import { SECOND } from '../../base/durations.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import type { DispatchParts } from './parts.ts';

/** An unreachable server must not keep a digest from being shown. */
const LONGEST_WAIT = 10 * SECOND;

/** Long enough to outlast the check of another account that runs out of time. */
const GOOD_FOR = 2 * LONGEST_WAIT;

interface Check {
  startedAt: number;
  /** It has happened, or run out of time. */
  isOver: boolean;
}

/** With `isRetry` an old check will do, so that a channel which keeps failing costs the servers nothing. */
type Options = { isRetry: boolean };

/** Checks the servers before waiting mail is told, so that mail read meanwhile is left out. */
export class PreDeliveryCheck {
  private readonly checks = new Map<string, Check>();

  constructor(private readonly parts: DispatchParts) {}

  forget(): void {
    this.checks.clear();
  }

  covers(waiting: Delivery[], options: Options): boolean {
    return this.findUnchecked(waiting, options).length === 0;
  }

  start(waiting: Delivery[], options: Options): void {
    const { clock, checkMail, requestUpdate } = this.parts;
    const unchecked = this.findUnchecked(waiting, options);
    for (const accountId of unchecked.filter((id) => this.checks.get(id)?.isOver !== false)) {
      const check = { startedAt: clock.now(), isOver: false };
      const timeUp = new AbortController();
      const end = (): void => {
        cancelDeadline();
        timeUp.abort();
        check.isOver = true;
        requestUpdate();
      };
      const cancelDeadline = clock.after(LONGEST_WAIT, end);
      this.checks.set(accountId, check);
      checkMail(accountId, timeUp.signal).then(end, end);
    }
  }

  private findUnchecked(waiting: Delivery[], { isRetry }: Options): string[] {
    const now = this.parts.clock.now();
    const firstDue = waiting.reduce((first, each) => Math.min(first, dueOf(each) + each.wait), now);
    return this.accountsOf(waiting).filter((accountId) => {
      const { startedAt = 0, isOver } = this.checks.get(accountId) ?? {};
      return !isOver || startedAt < firstDue || (!isRetry && now - startedAt >= GOOD_FOR);
    });
  }

  /** A digest needs all accounts of its rule: mail found in one of them later would be a second digest. */
  private accountsOf(waiting: Delivery[]): string[] {
    const digestRules = [...new Set(waiting.flatMap(({ rule }) => rule ?? []))].filter(
      ({ notificationSchedule }) => notificationSchedule.type !== 'immediately',
    );
    const covered = this.parts
      .enabledAccountIds()
      .filter((id) => digestRules.some((rule) => appliesTo(rule, id)));
    return [...new Set([...waiting.map(({ accountId }) => accountId), ...covered])];
  }
}
