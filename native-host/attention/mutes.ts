import type { Mute } from '../api/mutes.ts';
import { shorten } from '../base/display-text.ts';
import { RulieError } from '../base/errors.ts';
import { forwarderOf, senderAddressOf } from '../rules/mail.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { Clock } from '../system/clock.ts';
import { phrase } from '../words/words.ts';
import { joinThreads, keyOfId } from './threads.ts';

/** A mute in a backup. Its keys are those of its thread, or the sender's address after a prefix. */
type SavedMute = Mute & { keys: string[] };

const SENDER_PREFIX = 'from ';

/** Muted threads and senders. Each of their mails gets a `muted` event, and so notifies under no rule. */
export class Mutes {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  list(): Mute[] {
    return this.store.mutes.list();
  }

  ofMail(mailId: string): Mute[] {
    return this.store.mutes.ofMail(mailId);
  }

  mutedMailIds(): Set<string> {
    return this.store.mutes.mutedMailIds();
  }

  /** Gives the new mute's id, or nothing when that thread or sender is muted already. */
  add(kind: Mute['kind'], mail: StoredMail): string | undefined {
    const { mutes, threads } = this.store;
    const target = kind === 'sender' ? senderOf(mail) : mail.thread;
    if (kind === 'sender' ? !target : threads.keysOf(target).length === 0) {
      throw cannotMute(kind);
    }
    if (mutes.idsOn(kind, target).length > 0) {
      this.applyTo(mail);
      return undefined;
    }
    const id = crypto.randomUUID();
    const name = kind === 'sender' ? target : shorten(mail.headers.subject, 200);
    mutes.add({ id, kind, name, createdAt: this.clock.now() }, target);
    // An answer may name only a mail that Rulie has not seen, such as the user's own.
    threads.addKeys(target, kind === 'thread' ? (mail.headers.references ?? []).map(keyOfId) : []);
    this.applyToAll(kind === 'sender' ? this.storedMails() : [mail]);
    return id;
  }

  /** Puts a mail under the mutes of its sender and thread. It may have joined other mail to that thread. */
  applyTo(mail: StoredMail): void {
    const { mutes, mails } = this.store;
    const senders = [senderOf(mail), forwarderOf(mail.headers) ?? []].flat();
    for (const id of senders.flatMap((sender) => mutes.idsOn('sender', sender))) {
      this.silence([mail.id], id);
    }
    for (const id of mutes.idsOn('thread', mail.thread)) {
      this.silence(mails.idsInThread(mail.thread), id);
    }
  }

  /** For mutes from a backup, and for the mail of an account whose removal was undone. */
  applyToStored(): void {
    this.applyToAll(this.list().length > 0 ? this.storedMails() : []);
  }

  /** Ends it for mail to come. The mail that it has silenced stays silent. */
  remove(id: string): void {
    if (!this.store.mutes.delete(id)) {
      throw new RulieError('NOT_FOUND', phrase('error_noMute', id));
    }
    this.store.threads.prune();
  }

  /** Its mail is pending and listed again, as it was before. */
  undo(id: string): void {
    if (this.store.mutes.delete(id)) {
      this.store.events.undoMute(id);
    }
  }

  export(): SavedMute[] {
    const { mutes, threads } = this.store;
    return this.list().map((mute) => {
      const target = mutes.targetOf(mute.id) ?? '';
      const keys = mute.kind === 'sender' ? [SENDER_PREFIX + target] : threads.keysOf(target);
      return { ...mute, keys };
    });
  }

  /** Whether a mute from a backup is here already, or has nothing that it could apply to. */
  covers({ id, kind, keys }: SavedMute): boolean {
    const { mutes, threads } = this.store;
    const sender = senderIn(keys);
    const isMuted =
      kind === 'sender'
        ? !sender || mutes.idsOn(kind, sender).length > 0
        : keys.some((key) => threads.isMuted(key));
    return isMuted || mutes.targetOf(id) !== undefined;
  }

  /** It reaches the mail that is here already with `applyToStored`. */
  addSaved({ keys, ...mute }: SavedMute): void {
    const { mutes, threads } = this.store;
    if (!this.covers({ keys, ...mute })) {
      mutes.add(
        mute,
        mute.kind === 'sender' ? senderIn(keys) : joinThreads(threads, keys, mute.id),
      );
    }
  }

  private applyToAll(mails: StoredMail[]): void {
    this.store.transaction(() => {
      for (const mail of mails) {
        this.applyTo(mail);
      }
    });
  }

  private storedMails(): StoredMail[] {
    const { mails } = this.store;
    return mails.idsSince(0).flatMap((id) => mails.find(id) ?? []);
  }

  private silence(mailIds: string[], muteId: string): void {
    for (const mailId of mailIds) {
      this.store.events.addUnlessHolding({ mailId, kind: 'muted', at: this.clock.now(), muteId });
    }
  }
}

function senderIn([key = '']: string[]): string {
  return key.slice(SENDER_PREFIX.length);
}

function senderOf({ headers }: StoredMail): string {
  return shorten(senderAddressOf(headers), 320);
}

function cannotMute(kind: Mute['kind']): RulieError {
  const [message, remedy] =
    kind === 'sender'
      ? [phrase('error_noSender'), phrase('remedy_muteNoSender')]
      : [phrase('error_noThread'), phrase('remedy_muteNoThread')];
  return new RulieError('ACTION_FAILED', message, { remedy });
}
