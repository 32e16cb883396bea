import { statSync, utimesSync } from 'node:fs';
import type { AccountView } from '../../api/account.ts';
import type { Status } from '../../api/methods.ts';
import { DAY, MINUTE } from '../../base/durations.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { engineLockPath } from '../../transport/engine-lock.ts';

/** A reconnection or a restart that is over this soon is not worth a word. */
const SHORTEST = MINUTE;

const MENTIONED_FOR = DAY;

/** The times in which accounts were not watched: Rulie was not running, asleep, or cut off. */
export class Gaps {
  /** By account id, when each gap began that has not ended. */
  private readonly open: Map<string, number>;

  constructor(
    private readonly store: Store,
    private readonly mail: MailEngine,
    private readonly clock: Clock,
  ) {
    this.open = new Map(store.settings.get('openGaps'));
  }

  /** The latest one, once Rulie has caught up on it. */
  get last(): Status['gap'] {
    const gap = this.store.settings.get('lastGap');
    return gap && Math.abs(this.clock.now() - gap.to) < MENTIONED_FOR ? gap : null;
  }

  onStart(): void {
    const lock = statSync(engineLockPath(this.store.folder), { throwIfNoEntry: false });
    // A lock file that has only just been made says nothing of an earlier engine.
    const aliveAt = lock && this.store.settings.get('openGaps') ? lock.mtimeMs : 0;
    this.begin(({ addedAt, lastCheckedAt }) => Math.max(aliveAt, lastCheckedAt ?? addedAt));
    this.save();
  }

  onWake(slept: number): void {
    this.begin(() => this.clock.now() - slept);
    this.save();
  }

  /** The time of the lock file outlasts a kill, and costs no write to the database. */
  noteAlive(): void {
    const now = new Date(this.clock.now());
    try {
      utimesSync(engineLockPath(this.store.folder), now, now);
    } catch {
      // The next gap then begins at the last check that was stored.
    }
  }

  onDown(accountId: string): void {
    if (!this.open.has(accountId)) {
      this.open.set(accountId, this.clock.now());
      this.save();
    }
  }

  /** Ends the gaps of the accounts whose folders have all been read since. */
  review(): void {
    for (const [id, from] of this.open) {
      const isOn = this.mail.isEnabled(id);
      if (!isOn || this.mail.hasCaughtUp(id, Math.min(from, this.clock.now() - 1))) {
        this.open.delete(id);
        this.save();
        if (isOn) {
          this.record(id, from);
        }
      }
    }
  }

  private begin(startOf: (account: AccountView) => number): void {
    for (const account of this.mail.listAccounts()) {
      if (account.enabled) {
        const from = Math.floor(startOf(account));
        this.open.set(account.id, Math.min(from, this.open.get(account.id) ?? from));
      }
    }
  }

  /** Accounts whose gaps began together share one. */
  private record(accountId: string, from: number): void {
    const to = this.clock.now();
    const last = this.store.settings.get('lastGap');
    const isShared = last && Math.abs(last.from - from) < SHORTEST;
    if (to - from >= SHORTEST) {
      const accountIds = [...new Set([...(isShared ? last.accountIds : []), accountId])];
      this.store.settings.set('lastGap', { from, to, accountIds });
    }
  }

  private save(): void {
    this.store.settings.set('openGaps', [...this.open]);
  }
}
