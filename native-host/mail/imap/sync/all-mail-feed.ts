import { hasCode } from '../../../base/errors.ts';
import type { ImapConnection } from '../connection.ts';
import { nameOfLabel } from '../gmail.ts';
import type { CommandGuard } from './command-guard.ts';
import type { IdleTarget } from './sync-loop.ts';
import type { FolderEvents, WatchedFolder } from './watched-folder.ts';

/** Gmail's own labels are written like flags. Their folders lie in "[Gmail]", under names in the user's language. */
const SYSTEM_FOLDER = /^\[.+?\]\//;
const SYSTEM_LABELS = ['\\Important', '\\Starred', '\\Sent'];

export interface FeedListener {
  folders(): WatchedFolder[];
  /** Some mail was read, labelled or removed. */
  onChange(): void;
}

/** Gmail's All Mail, idled on in place of every label. It reads no mail, only the labels of what is new. */
export class AllMailFeed implements IdleTarget {
  /** The server would not open it or tell its labels, or keeps hanging up on that. The next check tries anew. */
  isRefused = false;
  private cursor: { uidValidity: string; uidNext: number } | undefined;

  constructor(
    readonly path: string,
    private readonly listener: FeedListener,
    private readonly guard: CommandGuard,
  ) {}

  check(connection: ImapConnection, onOpened: () => void): Promise<void> {
    return this.unlessRefused(connection, async () => {
      const { uidValidity, uidNext } = await connection.examine(this.path);
      onOpened();
      if (uidNext === undefined) {
        this.isRefused = true;
      } else if (this.cursor?.uidValidity !== uidValidity) {
        this.cursor = { uidValidity, uidNext };
      } else if (uidNext > this.cursor.uidNext) {
        await this.readLabels(connection);
        this.cursor.uidNext = Math.max(this.cursor.uidNext, uidNext);
      }
    });
  }

  async handleEvents(connection: ImapConnection, events: FolderEvents): Promise<void> {
    if (events.hasChanges) {
      this.listener.onChange();
    }
    if (events.arrivals > 0) {
      await this.unlessRefused(connection, () => this.readLabels(connection));
    }
  }

  private async readLabels(connection: ImapConnection): Promise<void> {
    const { cursor } = this;
    if (!cursor) {
      return;
    }
    // An open range names the last mail even when that lies below it.
    const rows = (await connection.fetchAll(`${cursor.uidNext}:*`, ['X-GM-LABELS'])).filter(
      ({ uid }) => uid >= cursor.uidNext,
    );
    for (const folder of this.listener.folders()) {
      const count = rows.filter(({ labels = new Set() }) => this.mayShow(folder, labels)).length;
      if (count > 0) {
        folder.expectMail(count);
      }
    }
    cursor.uidNext = rows.reduce((next, { uid }) => Math.max(next, uid + 1), cursor.uidNext);
  }

  private mayShow({ path, isJunk }: WatchedFolder, labels: Set<string>): boolean {
    const isSystemFolder = SYSTEM_FOLDER.test(path) && !isJunk;
    return (
      path === this.path ||
      [...labels].some((label) => nameOfLabel(label) === path) ||
      (isSystemFolder && SYSTEM_LABELS.some((label) => labels.has(label)))
    );
  }

  private async unlessRefused(
    connection: ImapConnection,
    work: () => Promise<void>,
  ): Promise<void> {
    const isDone = await this.guard.send(connection, async () => {
      try {
        await work();
        return true;
      } catch (error) {
        if (!hasCode(error, 'FOLDER_UNAVAILABLE')) {
          throw error;
        }
        return false;
      }
    });
    this.isRefused ||= !isDone;
  }
}
