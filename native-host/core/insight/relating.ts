import type { Result } from '../../api/methods.ts';
import { SECOND } from '../../base/durations.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import { type Correspondents, withoutPlusTag } from '../../rules/kinds/correspondents.ts';
import type { Relations } from '../../rules/model.ts';
import type { SentPart } from '../../store/sent-store.ts';
import type { Store } from '../../store/store.ts';

/** How long a mail waits for a fresh look at the Sent folder of another account than its own. */
export const OTHER_SENT_WAIT = 10 * SECOND;

/** For a command that checks many files, a look this recent is as good as a new one. */
const RECENT = 5 * SECOND;

/** Relates mail to what the user has sent and corrected, and keeps the Sent folders read for that. */
export class Relating {
  constructor(
    private readonly store: Store,
    private readonly mail: MailEngine,
    private readonly rules: RuleEngine,
  ) {}

  /** What is not among the sent mail counts as "no" only if `isUpToDate` says so. */
  relationsOf(
    { sender, recipient = '', references }: Correspondents,
    isUpToDate: () => boolean,
  ): Relations {
    const inSent = (part: SentPart, values: string[]): boolean | undefined => {
      const wanted = values.filter(Boolean);
      if (wanted.length === 0) {
        return false;
      }
      return this.store.sent.hasAny(part, wanted) || (isUpToDate() ? false : undefined);
    };
    const bare = withoutPlusTag(recipient);
    return {
      correctedKind: () => this.store.senderKinds.find(sender),
      isFromKnown: () => inSent('recipients', [sender]),
      isReply: () => inSent('messageIds', references),
      isToOwnAddress: () =>
        this.mail
          .knownAccounts()
          .some(({ email }) => withoutPlusTag(email.toLowerCase()) === bare) ||
        inSent('senders', [recipient, bare]),
    };
  }

  /**
   * Whether the Sent folders have been read since a mail was found, on the monotonic clock. Another
   * account in trouble is not waited for, or it would hold up the mail of all.
   */
  isReadSince(foundAt: number, ownAccountId: string): boolean {
    const { sent } = this.mail;
    const isOverdue = performance.now() - foundAt >= OTHER_SENT_WAIT;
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

  /** For a page or a command. */
  async readUnlessRecent(age: number): Promise<void> {
    const { sent } = this.mail;
    const ids = this.mail.enabledAccountIds().filter((id) => this.canRead(id));
    for (const id of ids) {
      sent.ask(id, performance.now() - age);
    }
    await Promise.all(ids.map((id) => sent.readIfDue(id)));
  }

  /** For a mail from a file. Sent is read for it only if a rule needs that folder anyway. */
  async describe(correspondents: Correspondents): Promise<Result<'mail.relations'>> {
    if (this.rules.needsOf().sent) {
      await this.readUnlessRecent(RECENT);
    }
    const relations = this.relationsOf(correspondents, () => true);
    return {
      correctedKind: relations.correctedKind() ?? null,
      isFromKnown: Boolean(relations.isFromKnown()),
      isReply: Boolean(relations.isReply()),
      isToOwnAddress: Boolean(relations.isToOwnAddress()),
      unread: this.unreadAccountIds().map((id) => this.mail.viewAccount(id).email),
    };
  }

  /** Starts the readings that are due, as long as a rule needs them. */
  follow(): void {
    for (const id of this.followedIds()) {
      void this.mail.sent.readIfDue(id);
    }
  }

  timeUntilDue(): number {
    return Math.min(...this.followedIds().map((id) => this.mail.sent.timeUntilDue(id)));
  }

  private followedIds(): string[] {
    return this.rules.needsOf().sent
      ? this.mail.enabledAccountIds().filter((id) => this.canRead(id))
      : [];
  }

  private canRead(accountId: string): boolean {
    return ['watching', 'notRunning'].includes(this.mail.viewAccount(accountId).state);
  }

  private isReachable(accountId: string): boolean {
    return this.canRead(accountId) || this.mail.viewAccount(accountId).state === 'connecting';
  }
}
