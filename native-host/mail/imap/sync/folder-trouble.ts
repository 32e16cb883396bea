import { backOff } from '../../../base/back-off.ts';
import { MINUTE, SECOND } from '../../../base/durations.ts';
import { type Problem, problemOf, RulieError } from '../../../base/errors.ts';
import type { ImapConnection } from '../connection.ts';
import { RefusedError } from '../refusal.ts';
import { LONGEST_RETRY_WAIT } from './fetch-retries.ts';

/** Some limits hold for one session only, so a new one is tried once after this long. */
const NEW_SESSION_AFTER = MINUTE;

/** The refusals to open or search one folder, and what is to be done about them. */
export class FolderTrouble {
  problem: Problem | null = null;
  /** The folder is gone or forbidden, and waiting will not help. */
  isLasting = false;
  /** On the monotonic clock. */
  retryAt = Number.POSITIVE_INFINITY;
  private count = 0;
  private troubledSince: number | undefined;
  private hasTriedNewSession = false;

  constructor(private readonly path: string) {}

  /** Gives true when the folder is gone. A session that refuses LIST as well is closed. */
  async record(error: unknown, connection: ImapConnection): Promise<boolean> {
    const listed = await connection.listFolders().catch((listError: unknown) => {
      connection.close(listError);
      throw listError;
    });
    const isGone = this.path !== 'INBOX' && listed.every(({ path }) => path !== this.path);
    this.count += 1;
    const wait = backOff(this.count, { first: SECOND, longest: LONGEST_RETRY_WAIT });
    this.problem = problemOf(error);
    this.isLasting = isGone || (error instanceof RefusedError && error.kind === 'permanent');
    // A folder that is being replaced comes back within seconds. Later the regular checks will do.
    const isWorthRetrying = !this.isLasting || wait < LONGEST_RETRY_WAIT;
    this.retryAt = isWorthRetrying ? connection.clock.monotonic() + wait : Number.POSITIVE_INFINITY;
    return isGone;
  }

  clear(): void {
    this.problem = null;
    this.isLasting = false;
    this.retryAt = Number.POSITIVE_INFINITY;
    this.count = 0;
  }

  /** Call after each check, with what is still wrong with the folder or its mail. */
  replaceSessionIfStuck(problem: Problem | null, connection: ImapConnection): void {
    if (!problem || this.isLasting) {
      this.troubledSince = undefined;
      this.hasTriedNewSession = false;
      return;
    }
    const now = connection.clock.monotonic();
    this.troubledSince ??= now;
    if (!this.hasTriedNewSession && now - this.troubledSince > NEW_SESSION_AFTER) {
      this.hasTriedNewSession = true;
      connection.close(RulieError.from(problem));
    }
  }
}
