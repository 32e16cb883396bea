import { SECOND } from '../../base/durations.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import type { Needs } from '../../rules/matching/needs.ts';
import type { Clock } from '../../system/clock.ts';

/** How long a mail waits for a fresh look at the Sent folder of another account than its own. */
export const OTHER_SENT_WAIT = 10 * SECOND;

/** Keeps the Sent folders read for the rules that need them, and says whether that is up to date. */
export class SentChecks {
  /** The accounts whose Junk holds mail that waits for the Sent folders. */
  private readonly demanding = new Set<string>();

  constructor(
    private readonly mail: MailEngine,
    private readonly rules: RuleEngine,
    private readonly clock: Clock,
  ) {}

  /**
   * Whether the Sent folders have been read since a mail was found, on the monotonic clock. Another
   * account in trouble is not waited for, or it would hold up the mail of all.
   */
  isReadSince(foundAt: number, ownAccountId: string): boolean {
    const { sent } = this.mail;
    const isOverdue = this.clock.monotonic() - foundAt >= OTHER_SENT_WAIT;
    const isWaitedFor = (id: string): boolean => {
      const isSound = this.canRead(id) && !sent.problemOf(id);
      return (
        id === ownAccountId ||
        (!isOverdue && this.isReachable(id)) ||
        (isSound && !sent.isComplete(id))
      );
    };
    const behind = this.mail.enabledAccountIds().filter((id) => sent.knownAsOf(id) < foundAt);
    for (const id of behind) {
      sent.ask(id, foundAt);
    }
    return !behind.some((id) => !sent.isDenied(id) && isWaitedFor(id));
  }

  /** As `isReadSince`, and has them read even if no rule needs them. */
  demand(foundAt: number, accountId: string): boolean {
    const isRead = this.isReadSince(foundAt, accountId);
    if (isRead) {
      this.demanding.delete(accountId);
    } else {
      this.demanding.add(accountId);
    }
    return isRead;
  }

  /** The accounts whose Sent folder has never been read to its end. */
  unreadAccountIds(): string[] {
    return this.mail.enabledAccountIds().filter((id) => !this.mail.sent.isComplete(id));
  }

  /** Whether a first reading is still to come, and has not failed. */
  get isReading(): boolean {
    return this.unreadAccountIds().some(
      (id) => this.isReachable(id) && !this.mail.sent.problemOf(id),
    );
  }

  get isDemanded(): boolean {
    return [...this.demanding].some((id) => this.mail.isEnabled(id));
  }

  /** Likewise for the first count of the received mail. */
  get isCounting(): boolean {
    const { sent, history } = this.mail;
    return this.mail
      .enabledAccountIds()
      .some((id) => this.isReachable(id) && !sent.problemOf(id) && history.isAwaited(id));
  }

  /** For a page or a command. */
  async readUnlessRecent(age: number, needs?: Pick<Needs, 'history'>): Promise<void> {
    const { sent, history } = this.mail;
    const ids = this.mail.enabledAccountIds().filter((id) => this.canRead(id));
    for (const id of ids) {
      sent.ask(id, this.clock.monotonic() - age);
    }
    await Promise.all(ids.map((id) => sent.readIfDue(id)));
    await Promise.all(needs?.history ? ids.map((id) => history.countIfDue(id)) : []);
  }

  /** Starts the readings that are due, as long as a rule needs them. */
  follow(): void {
    for (const id of this.followedIds()) {
      void this.mail.sent.readIfDue(id);
      if (this.rules.needsOf().history) {
        void this.mail.history.countIfDue(id);
      }
    }
  }

  timeUntilDue(): number {
    return Math.min(...this.followedIds().map((id) => this.mail.sent.timeUntilDue(id)));
  }

  private followedIds(): string[] {
    return this.rules.needsOf().sent || this.isDemanded
      ? this.mail.enabledAccountIds().filter((id) => this.canRead(id))
      : [];
  }

  canRead(accountId: string): boolean {
    return ['watching', 'notRunning'].includes(this.mail.viewAccount(accountId).state);
  }

  private isReachable(accountId: string): boolean {
    return this.canRead(accountId) || this.mail.viewAccount(accountId).state === 'connecting';
  }
}
