import type { CopyState } from '../../store/mail-store.ts';
import type { ImapConnection } from './connection.ts';

/** What has become of these mails of the open folder, by FETCH. It fails rather than guesses. */
export async function fetchStates(
  connection: ImapConnection,
  uids: number[],
): Promise<Map<number, CopyState>> {
  const states = new Map(uids.map((uid): [number, CopyState] => [uid, 'gone']));
  const rows = uids.length > 0 ? await connection.fetchAll(uids, ['FLAGS']) : [];
  for (const { uid, flags = [] } of rows.filter((row) => states.has(row.uid))) {
    const names = [...flags].map((flag) => flag.toLowerCase());
    if (!names.includes('\\deleted')) {
      states.set(uid, names.includes('\\seen') ? 'read' : 'unread');
    }
  }
  return states;
}

/** Those that are still in the open folder. SEARCH can miss mail, so FETCH confirms each absence. */
export async function findPresent(connection: ImapConnection, uids: number[]): Promise<number[]> {
  const found = new Set(await connection.search({ uid: uids.join(), deleted: false }));
  const states = await fetchStates(
    connection,
    uids.filter((uid) => !found.has(uid)),
  );
  return uids.filter((uid) => states.get(uid) !== 'gone');
}
