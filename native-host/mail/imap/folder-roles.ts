import type { ListResponse } from 'imapflow';
import { specialUse } from './imapflow-adapter.ts';

export interface Folder {
  path: string;
  /** Such as \Sent or \Archive, from the server's flag or else the folder's name. */
  role?: string;
  /** It is, or lies below, a folder that holds no incoming mail, such as Sent, Junk or Archive. */
  isOutOfSight?: boolean;
  /** The role for which it is out of sight. A second Sent folder has \Sent here, and so has Sent/2024. */
  within?: string;
}

/** A folder's claim to a role. The lowest rank wins. */
interface Claim {
  entry: ListResponse;
  role: string;
  rank: number;
  isFlagged: boolean;
}

/** imapflow's names for what a claim rests on, the strongest first. */
const CLAIMS = ['extension', 'name', 'name-guess'];

const OUT_OF_SIGHT = ['\\Sent', '\\Drafts', '\\Junk', '\\Trash', '\\Archive', '\\All'];

/** Gmail's Starred and Important only show mail that lies elsewhere, archived mail too. */
const VIEW_FLAGS = ['\\Flagged', '\\Important'];

/**
 * The names that mail programs give to a second Sent, Trash and so on, beside the server's own. imapflow knows
 * hundreds more, but those may be a person's or a project's name in another language.
 */
const USUAL_NAME =
  /^(sent( items| messages)?|drafts?|spam|junk( e-?mail| mail)?|bulk mail|trash|deleted (items|messages)|archives?|archiv|gesendete?( elemente)?|entwürfe|papierkorb|gelöschte elemente|junk-e-mail|éléments (envoyés|supprimés)|brouillons|corbeille|courrier indésirable|elementos (enviados|eliminados)|borradores|papelera|correo no deseado)$/i;

/** imapflow takes "arxiv" for Uzbek's "archive", but it is far more often the preprint server. */
const NO_ARCHIVE = /^arxiv$/i;

/** Exchange lists what is not mail as folders too, with no flag. A server with the first four is taken for Exchange. */
const EXCHANGE_FOLDERS = [
  'Calendar',
  'Contacts',
  'Tasks',
  'Outbox',
  'Journal',
  'Notes',
  'Sync Issues',
  'Conversation History',
];

/** The listed folders that can be opened. `othersPrefixes` are the namespaces of other users' mailboxes. */
export function describeFolders(entries: ListResponse[], othersPrefixes: string[]): Folder[] {
  const sorted = entries.toSorted((a, b) => (a.path.toLowerCase() < b.path.toLowerCase() ? -1 : 1));
  const claims = sorted.flatMap(claimOf).sort((a, b) => a.rank - b.rank);
  const holders = claims.filter(
    (claim) => claim === claims.find(({ role, entry }) => role === claim.role && canOpen(entry)),
  );
  const isCredible = (claim: Claim): boolean =>
    claim.isFlagged || holders.includes(claim) || USUAL_NAME.test(claim.entry.name);
  const hiding = claims.filter((claim) => OUT_OF_SIGHT.includes(claim.role) && isCredible(claim));
  const tops = [
    ...hiding.map(({ entry }) => entry),
    ...sorted.filter(({ flags }) => VIEW_FLAGS.some((flag) => flags.has(flag))),
    ...sorted.filter(
      (entry) => USUAL_NAME.test(entry.name) && isAtOthersTop(entry, othersPrefixes),
    ),
    ...findExchangeFolders(sorted),
  ];
  return sorted.filter(canOpen).map((entry) => ({
    path: entry.path,
    role: holders.find((claim) => claim.entry === entry)?.role,
    isOutOfSight: tops.some((top) => isWithin(entry, top)),
    within: hiding.find((claim) => isWithin(entry, claim.entry))?.role,
  }));
}

function isWithin(entry: ListResponse, top: ListResponse): boolean {
  return top === entry || entry.path.startsWith(top.path + top.delimiter);
}

function canOpen({ flags }: ListResponse): boolean {
  return !flags.has('\\Noselect');
}

/** A folder claims a role by the server's flag or by its name. A name counts only at the top: Clients/Sent is no Sent folder. */
function claimOf(entry: ListResponse): Claim[] {
  const { flag: role, source = '' } = specialUse(true, entry);
  const { parent, name } = entry;
  const isFlagged = source === 'extension';
  const isAtTop =
    parent.length === 0 || (parent.length === 1 && /^(INBOX|\[.*\])$/i.test(parent[0] ?? ''));
  const rank = 2 * CLAIMS.indexOf(source) + Math.min(parent.length, 1);
  return role && (isFlagged || (isAtTop && !NO_ARCHIVE.test(name)))
    ? [{ entry, role, rank, isFlagged }]
    : [];
}

/** Whether the folder is at the top of another user's mailbox, as shared/bob/Junk is. */
function isAtOthersTop({ path, delimiter }: ListResponse, othersPrefixes: string[]): boolean {
  return othersPrefixes.some(
    (prefix) => path.startsWith(prefix) && path.slice(prefix.length).split(delimiter).length === 2,
  );
}

function findExchangeFolders(entries: ListResponse[]): ListResponse[] {
  const found = EXCHANGE_FOLDERS.map((name) => entries.find(({ path }) => path === name));
  return found.slice(0, 4).every(Boolean) ? found.flatMap((entry) => entry ?? []) : [];
}
