import type { ImapConnection } from '../connection.ts';
import type { FolderStatus } from '../folder-status.ts';
import { CommandGuard } from './command-guard.ts';
import type { WatchedFolder } from './watched-folder.ts';

/**
 * A server may misreport a status, so a folder that seems unchanged is opened anyway after `afterChecks` checks.
 * Each check opens only a few of those, enough to get through all in `round` checks.
 * Changed folders count toward those few, but no folder is passed over more than `latest` times.
 */
const FULL_CHECK = { afterChecks: 10, round: 15, latest: 26 };

type Statuses = Map<string, FolderStatus | undefined>;

export interface PollResult {
  changed: WatchedFolder[];
  /** The folders to open. The others are known not to have changed. */
  toOpen: Set<WatchedFolder>;
  statuses: Statuses;
}

/** Finds by their status which of an account's folders without IDLE have to be opened. */
export class FolderPoll {
  private readonly guard = new CommandGuard();

  /** The folders whose last status was provably wrong. While there is one, no status is believed. */
  private readonly misreported = new WeakSet<WatchedFolder>();

  /** `isAsked` is for a check that someone waits for. Of the `idled` folders, only the status is of interest. */
  async run(
    connection: ImapConnection,
    folders: WatchedFolder[],
    { isAsked, idled }: { isAsked: boolean; idled: WatchedFolder[] },
  ): Promise<PollResult> {
    const asked =
      folders.length > 0 ? [...folders, ...idled.filter((each) => each.hasBeenChecked)] : [];
    const statuses = await this.statusOf(connection, asked);
    for (const folder of asked.filter(({ path }) => statuses.get(path))) {
      if (folder.isAheadOf(statuses.get(folder.path))) {
        this.misreported.add(folder);
      } else {
        this.misreported.delete(folder);
      }
    }
    const isMisreported = asked.some((folder) => this.misreported.has(folder));
    const unchanged = folders.filter(
      (folder) =>
        !isMisreported && folder.isUnchanged(statuses.get(folder.path), { needsFlags: isAsked }),
    );
    const changed = folders.filter((folder) => !unchanged.includes(folder));
    const turns = Math.max(1, Math.ceil(folders.length / FULL_CHECK.round) - changed.length);
    const inTurn = unchanged
      .filter(({ checksSkipped }) => checksSkipped >= FULL_CHECK.afterChecks)
      .sort((a, b) => b.checksSkipped - a.checksSkipped)
      .filter(({ checksSkipped }, place) => place < turns || checksSkipped >= FULL_CHECK.latest);
    return { changed, toOpen: new Set([...changed, ...inTurn]), statuses };
  }

  /** Asks for the status of folders that were just open, since NOTIFY may not report mail that came meanwhile. */
  async lookBack(connection: ImapConnection, justLeft: WatchedFolder[]): Promise<void> {
    const statuses = await this.statusOf(connection, justLeft);
    for (const folder of justLeft.filter((each) => each.isBehind(statuses.get(each.path)))) {
      folder.markChanged();
    }
  }

  private async statusOf(connection: ImapConnection, folders: WatchedFolder[]): Promise<Statuses> {
    const paths = folders
      .filter(({ problem, path }) => !problem && !connection.isIn(path))
      .map(({ path }) => path);
    const statuses =
      paths.length > 0 && (await this.guard.send(connection, () => connection.statusOf(paths)));
    return statuses || new Map();
  }
}
