import type { FolderCursor } from '../../store/sent-store.ts';
import type { ImapConnection } from './connection.ts';
import type { Folder } from './folder-roles.ts';

/** New mail waits for each pass, so an account with more folders than this has them take turns. */
const FOLDERS_PER_PASS = 20;

/**
 * The folders that may hold sent mail which is not known yet: every Sent folder, and those in which a
 * mail program files an answer beside the mail that it answers. Gmail has all of it in Sent.
 */
export async function chooseSentSources(
  connection: ImapConnection,
  listed: Folder[],
  cursors: FolderCursor[],
  round: number,
): Promise<Folder[]> {
  const filing = listed.filter(
    ({ isOutOfSight, within }) => !connection.isGmail && (!isOutOfSight || within === '\\Archive'),
  );
  const turns = Math.ceil(filing.length / FOLDERS_PER_PASS);
  const others = [
    ...listed.filter(({ role, within }) => within === '\\Sent' && role !== '\\Sent'),
    ...filing.filter(({ path }, index) => path === 'INBOX' || index % turns === round % turns),
  ];
  const closed = others.map(({ path }) => path).filter((path) => !connection.isIn(path));
  const statuses = await connection.statusOf(closed);
  const mayHaveGrown = ({ path }: Folder): boolean => {
    const status = statuses.get(path);
    const { uidValidity = status?.uidValidity, lastUid = 0 } =
      cursors.find((each) => each.path === path) ?? {};
    return !status || status.uidValidity !== uidValidity || status.uidNext !== lastUid + 1;
  };
  return [...listed.filter(({ role }) => role === '\\Sent'), ...others.filter(mayHaveGrown)];
}
