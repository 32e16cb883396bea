import type { ImapConnection } from '../connection.ts';
import type { FolderStatus } from '../folder-status.ts';
import type { WatchedFolder } from './watched-folder.ts';

/**
 * A server may misreport a status, so a folder that seems unchanged is opened too once it has been passed
 * over this often. They take turns, so that no check is long and each has its turn within `round` checks.
 */
const FULL_CHECK = { afterChecks: 10, round: 15 };

export interface Poll {
  /** The folders to open. The others are known not to have changed. */
  toOpen: Set<WatchedFolder>;
  statuses: Map<string, FolderStatus | undefined>;
}

/** Finds which of the folders without IDLE have to be opened. `isAsked` is for a check that someone waits for. */
export async function pollFolders(
  connection: ImapConnection,
  folders: WatchedFolder[],
  { isAsked }: { isAsked: boolean },
): Promise<Poll> {
  const askable = folders.filter((folder) => !folder.problem && !connection.isIn(folder.path));
  const statuses =
    askable.length > 0 ? await connection.statusOf(askable.map(({ path }) => path)) : new Map();
  const isMisreported = askable.some((folder) => folder.isAheadOf(statuses.get(folder.path)));
  const unchanged = folders.filter(
    (folder) =>
      !isMisreported && folder.isUnchanged(statuses.get(folder.path), { needsFlags: isAsked }),
  );
  const changed = folders.filter((folder) => !unchanged.includes(folder));
  const turns = Math.max(1, Math.ceil(folders.length / FULL_CHECK.round) - changed.length);
  const overdue = unchanged
    .filter(({ checksSkipped }) => checksSkipped >= FULL_CHECK.afterChecks)
    .sort((a, b) => b.checksSkipped - a.checksSkipped);
  return { toOpen: new Set([...changed, ...overdue.slice(0, turns)]), statuses };
}
