import { CORRECTIONS, type PreferenceKind } from '../api/actions.ts';
import type { Preference } from '../api/preferences.ts';
import { shorten } from '../base/display-text.ts';
import { RulieError } from '../base/errors.ts';
import { type Preferred, senderAddressOf } from '../rules/mail.ts';
import type { Parties } from '../rules/parties/parties.ts';
import { isPutOffWith, isSameSort, type Sort, sortOf } from '../rules/parties/sorts.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { StoredPreference } from '../store/preference-store.ts';
import type { Store } from '../store/store.ts';
import type { Clock } from '../system/clock.ts';
import { phrase } from '../words/words.ts';
import { joinThreads, keyOfId } from './threads.ts';

/** A preference in a backup. The keys are those of a followed thread. */
type SavedPreference = Preference & { keys: string[] };
type Wish = Pick<StoredPreference, 'kind' | 'target' | 'name' | 'sort'>;

const CONTRARIES: Record<PreferenceKind, PreferenceKind[]> = {
  promote: ['demote'],
  demote: ['promote', 'vip'],
  vip: ['demote'],
  follow: [],
};

/** VIPs, followed threads, and the senders whose mail the user has said can or cannot wait. */
export class Preferences {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  list(): Preference[] {
    return this.store.preferences.list().map(({ target: _, ...preference }) => preference);
  }

  /** Gives false when that holds already. */
  add(kind: PreferenceKind, mail: StoredMail): boolean {
    const wish = kind === 'follow' ? this.wishOnThread(mail) : this.wishOnSender(kind, mail);
    return this.addUnlessSaid(wish, mail.id);
  }

  addVips(addresses: string[]): void {
    this.store.transaction(() => {
      for (const address of addresses) {
        this.addUnlessSaid({ kind: 'vip', target: address, name: address });
      }
    });
  }

  /** Takes back the last one of this kind that was said on the mail. */
  undo(kind: PreferenceKind, mailId: string): void {
    const { preferences } = this.store;
    preferences.undo(preferences.lastSaidOn(mailId, kind) ?? '');
  }

  /** Gives the sender or the thread that it was on. */
  remove(id: string): string {
    const { preferences, threads } = this.store;
    const { target } = preferences.list().find((each) => each.id === id) ?? {};
    if (target === undefined) {
      throw new RulieError('NOT_FOUND', phrase('error_noPreference', id));
    }
    preferences.delete(id);
    threads.prune();
    return target;
  }

  export(): SavedPreference[] {
    const { preferences, threads } = this.store;
    return preferences.list().map(({ target, ...preference }) => ({
      ...preference,
      keys: preference.kind === 'follow' ? threads.keysOf(target) : [],
    }));
  }

  /** Whether one from a backup is here already, or the user has said otherwise here since. */
  covers(saved: SavedPreference): boolean {
    const { preferences } = this.store;
    const { id, kind, name, keys, createdAt } = saved;
    const here =
      kind === 'follow' ? preferences.on([], keys) : preferences.on([name.toLowerCase()]);
    const isSettled = (each: Preference): boolean =>
      isAsWide(each, saved) &&
      (each.kind === kind || (CONTRARIES[kind].includes(each.kind) && each.createdAt > createdAt));
    return preferences.has(id) || here.some(isSettled);
  }

  addSaved(saved: SavedPreference): void {
    if (!this.covers(saved)) {
      const { id, kind, name, keys } = saved;
      const target =
        kind === 'follow' ? joinThreads(this.store.threads, keys, id) : name.toLowerCase();
      this.save({ ...saved, target });
    }
  }

  private addUnlessSaid(wish: Wish, mailId?: string): boolean {
    const last = this.store.preferences
      .on([wish.target])
      .find(({ kind }) => kind === wish.kind || CONTRARIES[wish.kind].includes(kind));
    const isNew = last?.kind !== wish.kind || !isAsWide(last, wish);
    if (isNew) {
      this.save({ ...wish, id: crypto.randomUUID(), createdAt: this.clock.now() }, mailId);
    }
    return isNew;
  }

  private save(added: StoredPreference, mailId?: string): void {
    const { preferences } = this.store;
    const kinds = [added.kind, ...CONTRARIES[added.kind]];
    const replaced = preferences
      .on([added.target])
      .filter((each) => kinds.includes(each.kind) && isAsWide(added, each));
    preferences.add(added, replaced, mailId);
  }

  private wishOnThread({ thread, headers }: StoredMail): Wish {
    const { threads } = this.store;
    if (threads.keysOf(thread).length === 0) {
      const message = phrase('error_noThread');
      throw new RulieError('ACTION_FAILED', message, { remedy: phrase('remedy_followNoThread') });
    }
    // An answer may name only a mail that Rulie has not seen, such as the user's own.
    threads.addKeys(thread, (headers.references ?? []).map(keyOfId));
    return { kind: 'follow', target: thread, name: shorten(headers.subject, 200) };
  }

  private wishOnSender(kind: PreferenceKind, { headers }: StoredMail): Wish {
    const address = shorten(senderAddressOf(headers), 320);
    if (!address) {
      const remedy = phrase('remedy_preferNoSender');
      throw new RulieError('ACTION_FAILED', phrase('error_noSender'), { remedy });
    }
    // Or a forged mail could get the real sender's alerts put off.
    if (headers.isForged) {
      throw new RulieError('ACTION_FAILED', phrase('error_forged', address), {
        remedy: phrase('remedy_forged'),
      });
    }
    const author = this.store.senderKinds.find(address) ?? headers.traits?.authorship.kind;
    const isOfOneSort = kind !== 'vip' && author !== undefined && author !== 'person';
    const example = shorten(headers.subject, 200).replace(/[\w-]*\d[\w-]*/g, '…');
    const sort = isOfOneSort ? { ...sortOf(headers), example } : undefined;
    return { kind, target: address, name: address, sort };
  }
}

/** What the user has said of such a mail. Where two things that they have said disagree, the later holds. */
export function findPreferred({ preferences }: Store, parties: Parties): Preferred {
  const { sender, thread, references, sort } = parties;
  const kinds = preferences
    .on([sender, thread ?? sender], references.map(keyOfId))
    .filter((each) => isAsWide(each, { sort }))
    .map(({ kind }) => kind);
  const stands = (kind: PreferenceKind): boolean =>
    kinds.find((each) => each === kind || CONTRARIES[kind].includes(each)) === kind;
  return {
    isVip: stands('vip'),
    isFollowed: stands('follow'),
    correction: CORRECTIONS.find(stands),
  };
}

/** Whether the one is for all the mail that the other is for. */
function isAsWide({ kind, sort }: Pick<Wish, 'kind' | 'sort'>, other: { sort?: Sort }): boolean {
  const covers = kind === 'demote' ? isPutOffWith : isSameSort;
  return !sort || (other.sort !== undefined && covers(sort, other.sort));
}
