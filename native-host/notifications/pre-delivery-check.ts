import { SECOND } from '../base/durations.ts';
import { appliesTo } from '../rules/verdict.ts';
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
   * Gives the entries that may be shown now, and starts the checks that the others need. With
   * `isRetry` an old check will do, so that a presenter which keeps refusing costs the servers nothing.
   */
  clear(entries: Entry[], now: number, { isRetry }: { isRetry: boolean }): Entry[] {
    const blocked = new Set<string>();
    for (const [ruleId, { accountIds, firstDue }] of this.needsByRule(entries)) {
      for (const accountId of accountIds) {
        const check = this.checks.get(accountId);
        const isRunning = check !== undefined && !check.isOver;
        const isRecent = isRetry || Math.abs(now - (check?.startedAt ?? 0)) < GOOD_FOR;
        if (check && !isRunning && isRecent && check.startedAt >= firstDue) {
          continue;
        }
        blocked.add(ruleId);
        if (!isRunning) {
          this.start(accountId, now);
        }
      }
    }
    // A mail goes with all its entries, or each rule would show it.
    const waiting = new Set(
      entries.filter(({ ruleId }) => blocked.has(ruleId)).map(({ mailId }) => mailId),
    );
    return entries.filter(({ mailId }) => !waiting.has(mailId));
  }

  /** A digest needs all accounts of its rule: mail found in one of them later would be a second digest. */
  private needsByRule(
    entries: Entry[],
  ): Map<string, { accountIds: Set<string>; firstDue: number }> {
    const needs = new Map<string, { accountIds: Set<string>; firstDue: number }>();
    for (const { ruleId, accountId, due } of entries) {
      const need = needs.get(ruleId) ?? {
        accountIds: this.digestAccountsOf(ruleId),
        firstDue: due,
      };
      need.accountIds.add(accountId);
      need.firstDue = Math.min(need.firstDue, due);
      needs.set(ruleId, need);
    }
    return needs;
  }

  private digestAccountsOf(ruleId: string): Set<string> {
    const rule = this.parts.findRule(ruleId);
    const isDigest = rule && rule.notificationSchedule.type !== 'immediately';
    return new Set(
      isDigest ? this.parts.enabledAccountIds().filter((id) => appliesTo(rule, id)) : [],
    );
  }

  private start(accountId: string, now: number): void {
    const check: Check = { startedAt: now, isOver: false };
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
  }
}
