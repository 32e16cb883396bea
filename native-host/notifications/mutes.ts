import type { Mute } from '../api/mutes.ts';
import { shorten } from '../base/display-text.ts';
import { RulieError } from '../base/errors.ts';
import { senderAddressOf } from '../rules/model.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';

/** What a mute can know a mail by. */
interface Keys {
  sender: string[];
  /** Its Message-ID and Gmail's thread id. */
  own: string[];
  /** The mails that it follows. */
  referred: string[];
}

/** Muted threads and senders. Their mail notifies under no rule. */
export class Mutes {
  constructor(private readonly store: Store) {}

  /** Gives the new mute's id, or nothing when that thread or sender is muted already. */
  add(kind: Mute['kind'], mail: StoredMail, now: number): string | undefined {
    const { mutes, mails } = this.store;
    if (this.applyTo(mail).some((mute) => mute.kind === kind)) {
      return undefined;
    }
    const { sender, own, referred } = keysOf(mail);
    const keys = new Set(kind === 'sender' ? sender : [...own, ...referred]);
    if (keys.size === 0) {
      throw cannotMute(kind);
    }
    const id = crypto.randomUUID();
    const name = kind === 'sender' ? senderOf(mail) : shorten(mail.headers.subject, 200);
    const stored = mails.idsSince(0).flatMap((each) => {
      const other = mails.find(each);
      return other ? [{ id: each, ...keysOf(other) }] : [];
    });
    const members =
      kind === 'sender'
        ? stored.filter((each) => hasAny(keys, each.sender))
        : gatherThread(keys, stored);
    mutes.add({ id, kind, name, createdAt: now });
    mutes.addKeys(id, keys);
    for (const member of members) {
      mutes.addMail(id, member.id);
    }
    return id;
  }

  /** Puts a mail under the mutes that it belongs to. Answers to it then belong to its thread too. */
  applyTo(mail: StoredMail): Mute[] {
    const { mutes } = this.store;
    const { sender, own, referred } = keysOf(mail);
    const found = mutes.withAnyKey([...sender, ...own, ...referred]);
    for (const { id, kind } of found) {
      mutes.addMail(id, mail.id);
      mutes.addKeys(id, kind === 'thread' ? own : []);
    }
    return found;
  }

  /** For mutes from a backup, and for the mail of an account whose removal was undone. */
  applyToStored(): void {
    const { database, mails, mutes } = this.store;
    const ids = mutes.list().length > 0 ? mails.idsSince(0).toReversed() : [];
    database.transaction(() => {
      for (const mail of ids.flatMap((id) => mails.find(id) ?? [])) {
        this.applyTo(mail);
      }
    });
  }

  remove(id: string): void {
    if (!this.store.mutes.find(id)) {
      throw new RulieError('NOT_FOUND', `There is no mute with the id ${id}.`);
    }
    this.store.sends.dropMutedBy(id);
    this.store.mutes.remove(id);
  }
}

/**
 * Adds to `keys` the mails before and after them, and gives the thread's mails. What a later mail
 * refers to is not added, or one mail that names two threads would mute both.
 */
function gatherThread<Each extends Keys>(keys: Set<string>, newestFirst: Each[]): Each[] {
  for (const { own, referred } of newestFirst) {
    for (const key of hasAny(keys, own.slice(0, 1)) ? referred : []) {
      keys.add(key);
    }
  }
  const members = new Set<Each>();
  for (let known = -1; known < members.size; ) {
    known = members.size;
    for (const each of newestFirst.toReversed()) {
      if (hasAny(keys, each.own) || hasAny(keys, each.referred)) {
        members.add(each);
        for (const key of each.own) {
          keys.add(key);
        }
      }
    }
  }
  return [...members];
}

function hasAny(keys: Set<string>, candidates: string[]): boolean {
  return candidates.some((key) => keys.has(key));
}

function keysOf(mail: StoredMail): Keys {
  const { messageId, references = [], gmailThreadId } = mail.headers;
  const sender = senderOf(mail);
  return {
    sender: sender ? [`from ${sender}`] : [],
    own: [
      ...(messageId ? [`id ${messageId}`] : []),
      ...(gmailThreadId ? [`gmail ${mail.accountId} ${gmailThreadId}`] : []),
    ],
    referred: references.map((id) => `id ${id}`),
  };
}

function senderOf({ headers }: StoredMail): string {
  return shorten(senderAddressOf(headers), 320);
}

function cannotMute(kind: Mute['kind']): RulieError {
  const [message, remedy] =
    kind === 'sender'
      ? ['This mail names no sender address.', 'Mute its thread, or exclude it in a rule.']
      : [
          'This mail has no Message-ID, so its thread cannot be told.',
          'Mute its sender, or exclude its subject in a rule.',
        ];
  return new RulieError('ACTION_FAILED', message, { remedy });
}
