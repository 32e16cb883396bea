import { HOUR, SECOND } from '../../../base/durations.ts';
import type { CopyState, FollowedCopy } from '../../../store/mail-store.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';

/** For up to this many mails, a search that names them all costs about a kilobyte. */
export const FEW_COPIES = 200;

/** A server may fail to count a change, so all flags are read afresh this often. */
const TRUSTED_FOR = HOUR;

const JUST_SYNCED_FOR = 10 * SECOND;

interface Baseline {
  modseq: bigint;
  /** UIDs that have been used and name no mail. It rises with every removal, which a modseq need not show. */
  vacantUids: number;
  states: Map<number, CopyState>;
  /** These two are on the monotonic clock. */
  takenAt: number;
  trustedUntil: number;
}

/** Tells by CONDSTORE (RFC 7162) which of a folder's many followed mails may have changed since the last check. */
export class FlagChanges {
  private baseline: Baseline | undefined;
  /** A server that shows only a folder's newest mails lets an older one in for each removal, so the count stays. */
  private lowestUid: number | undefined;
  private readonly enabledOn = new WeakSet<ImapConnection>();

  get isTracking(): boolean {
    return this.baseline !== undefined;
  }

  forget(): void {
    this.baseline = undefined;
  }

  /** The folder is checked between any two tasks. That need not go through all its copies again. */
  isJustSynced(opened: Partial<OpenFolder>, now: number): boolean {
    const { baseline } = this;
    return (
      baseline !== undefined &&
      baseline.modseq === opened.highestModseq &&
      baseline.vacantUids === vacantUidsOf(opened) &&
      now - baseline.takenAt < JUST_SYNCED_FOR
    );
  }

  /** Gives nothing when all the copies have to be asked about. */
  async findDoubtful(
    connection: ImapConnection,
    copies: FollowedCopy[],
    opened: Partial<OpenFolder>,
  ): Promise<number[] | undefined> {
    const { baseline } = this;
    const { highestModseq = 0n } = opened;
    if (copies.length <= FEW_COPIES || !connection.has('CONDSTORE')) {
      this.forget();
      return undefined;
    }
    if (!highestModseq && !this.enabledOn.has(connection)) {
      // A server need not give modseqs until a command has used one.
      this.enabledOn.add(connection);
      await connection.fetchChanged(rangeOf(copies.slice(0, 1)), 1n);
    }
    const formerLowest = this.lowestUid;
    if (highestModseq && baseline?.modseq !== highestModseq) {
      [this.lowestUid] = await connection.search({ seq: '1' });
    }
    if (
      !baseline ||
      formerLowest !== this.lowestUid ||
      baseline.modseq > highestModseq ||
      baseline.vacantUids !== vacantUidsOf(opened) ||
      baseline.trustedUntil < connection.clock.monotonic()
    ) {
      this.forget();
      return undefined;
    }
    const changed =
      highestModseq > baseline.modseq
        ? await connection.fetchChanged(rangeOf(copies), baseline.modseq)
        : new Set();
    const doubtful = copies.filter(
      (copy) =>
        !changed || changed.has(copy.uid) || baseline.states.get(copy.uid) !== stateOf(copy),
    );
    return doubtful.length <= FEW_COPIES ? doubtful.map(({ uid }) => uid) : undefined;
  }

  /** `states` are those that the server has given since the folder was `opened`. */
  remember(states: Map<number, CopyState>, opened: Partial<OpenFolder>, now: number): void {
    const { highestModseq: modseq, uidNext } = opened;
    const trustedUntil = this.baseline?.trustedUntil ?? now + TRUSTED_FOR;
    this.baseline =
      modseq && uidNext && states.size > FEW_COPIES
        ? { modseq, vacantUids: vacantUidsOf(opened), states, takenAt: now, trustedUntil }
        : undefined;
  }
}

export function stateOf({ isRead }: FollowedCopy): CopyState {
  return isRead ? 'read' : 'unread';
}

export function rangeOf(copies: FollowedCopy[]): string {
  return `${copies[0]?.uid}:${copies.at(-1)?.uid}`;
}

function vacantUidsOf({ uidNext = Number.NaN, count = 0 }: Partial<OpenFolder>): number {
  return uidNext - count;
}
