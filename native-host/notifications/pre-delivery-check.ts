import { SECOND } from '../base/durations.ts';
import { appliesTo } from '../rules/matching/verdict.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { NotificationParts } from './parts.ts';

/** An unreachable server must not keep a digest from being shown. */
const LONGEST_WAIT = 10 * SECOND;

/** Long enough to outlast the check of another account that runs out of time. */
const GOOD_FOR = 2 * LONGEST_WAIT;

interface Check {
  startedAt: number;
  /** It has happened, or run out of time. */
  isOver: boolean;
}

/** Checks the servers before waiting mail is shown, so that mail read meanwhile is left out. */
export class PreDeliveryCheck {
  private readonly checks = new Map<string, Check>();

  constructor(private readonly parts: NotificationParts) {}

  /** What was found before a sleep, or before a presenter came, may no longer hold. */
  forget(): void {
    this.checks.clear();
  }

  /**
   * Gives true when these entries may be shown, and otherwise starts the checks that they need. With
   * `isRetry` an old check will do, so that a presenter which keeps refusing costs the servers nothing.
   */
  clears(entries: Entry[], now: number, { isRetry }: { isRetry: boolean }): boolean {
    const firstDue = entries.reduce((first, { due }) => Math.min(first, due), now);
    const isGood = ({ startedAt }: Check): boolean =>
      startedAt >= firstDue && (isRetry || Math.abs(now - startedAt) < GOOD_FOR);
    const checks = this.accountsOf(entries).map((accountId) => {
      const last = this.checks.get(accountId);
      return last && (!last.isOver || isGood(last)) ? last : this.start(accountId, now);
    });
    return checks.every(({ isOver }) => isOver);
  }

  /** A digest needs all accounts of its rule: mail found in one of them later would be a second digest. */
  private accountsOf(entries: Entry[]): string[] {
    const digestRules = [...new Set(entries.map(({ ruleId }) => ruleId))]
      .flatMap((ruleId) => this.parts.findRule(ruleId) ?? [])
      .filter(({ notificationSchedule }) => notificationSchedule.type !== 'immediately');
    const covered = this.parts
      .enabledAccountIds()
      .filter((id) => digestRules.some((rule) => appliesTo(rule, id)));
    return [...new Set([...entries.map(({ accountId }) => accountId), ...covered])];
  }

  private start(accountId: string, now: number): Check {
    const check = { startedAt: now, isOver: false };
    const timeUp = new AbortController();
    const end = (): void => {
      clearTimeout(deadline);
      timeUp.abort();
      check.isOver = true;
      this.parts.requestUpdate();
    };
    const deadline = setTimeout(end, LONGEST_WAIT).unref();
    this.checks.set(accountId, check);
    this.parts.checkMail(accountId, timeUp.signal).then(end, end);
    return check;
  }
}
