import type { ImapFlow, ListResponse } from 'imapflow';
import { specialUse } from 'imapflow/lib/special-use.js';
import { isRefusal, kindOf } from './refusal.ts';

export interface Folder {
  path: string;
  /** Such as \Sent or \Archive, from the server's flag or else the folder's name. */
  role?: string;
  /** It is, or lies below, a folder that holds no incoming mail, such as Sent, Junk or Archive. */
  isOutOfSight?: boolean;
}

/** A folder's claim to a role. The lowest rank wins. */
interface Claim {
  entry: ListResponse;
  role: string;
  rank: number;
  isGuess: boolean;
}

/** imapflow's names for what a claim rests on, the strongest first. */
const CLAIMS = ['extension', 'name', 'name-guess'];

const OUT_OF_SIGHT = ['\\Sent', '\\Drafts', '\\Junk', '\\Trash', '\\Archive', '\\All'];

/** The part of imapflow below its public API; package.json pins the version for this reason. */
interface Internals {
  folders: Map<string, object>;
  run(command: 'LIST', reference: '', pattern: string, options: object): Promise<ListResponse[]>;
}

/**
 * imapflow puts the personal namespace before every path, which makes shared folders unreachable
 * where that is "INBOX.". After this, paths go to the server as they are.
 */
export function useFullPaths(client: ImapFlow): void {
  client.namespace = client.namespace && { ...client.namespace, prefix: '' };
}

/** imapflow would LIST a folder before it first opens it, for facts that Rulie does not use. */
export function skipListing(client: ImapFlow, path: string): void {
  const { folders } = client as unknown as Internals;
  folders.set(path, folders.get(path) ?? {});
}

/** Such as "INBOX.", and on most servers empty. */
export function personalPrefixOf({ namespaces }: ImapFlow): string {
  return (namespaces?.personal || [])[0]?.prefix ?? '';
}

/** The folders that can be opened. Only the user's own have a role. */
export async function listFolders(client: ImapFlow): Promise<Folder[]> {
  // In full, imapflow would also ask for subscriptions, and load locale data to sort by.
  const list = (prefix: string): Promise<ListResponse[]> =>
    (client as unknown as Internals).run('LIST', '', `${prefix}*`, { listOnly: true });
  const personalPrefix = personalPrefixOf(client);
  const folders = new Map<string, Folder>([['INBOX', { path: 'INBOX' }]]);
  for (const folder of describe(await list(personalPrefix))) {
    folders.set(folder.path, folder);
  }
  const { other, shared } = (personalPrefix !== '' && client.namespaces) || {};
  for (const { prefix } of [...(other || []), ...(shared || [])]) {
    for (const { path, isOutOfSight } of describe(await list(prefix).catch(noneIfForbidden))) {
      folders.set(path, folders.get(path) ?? { path, isOutOfSight });
    }
  }
  return [...folders.values()];
}

function noneIfForbidden(error: unknown): [] {
  if (isRefusal(error) && kindOf(error) !== 'temporary') {
    return [];
  }
  throw error;
}

function canOpen({ flags }: ListResponse): boolean {
  return !flags.has('\\Noselect');
}

/** Each role goes to the one folder with the best claim. But "Junk" and "Spam" often stand side by side. */
function describe(entries: ListResponse[]): Folder[] {
  const sorted = entries.toSorted((a, b) => (a.path.toLowerCase() < b.path.toLowerCase() ? -1 : 1));
  const claims = sorted.flatMap(claimOf).sort((a, b) => a.rank - b.rank);
  const holders = claims.filter(
    (claim) => claim === claims.find(({ role, entry }) => role === claim.role && canOpen(entry)),
  );
  const tops = claims
    .filter(
      (claim) => OUT_OF_SIGHT.includes(claim.role) && (!claim.isGuess || holders.includes(claim)),
    )
    .map(({ entry }) => entry);
  return sorted.filter(canOpen).map((entry) => ({
    path: entry.path,
    role: holders.find((claim) => claim.entry === entry)?.role,
    isOutOfSight: tops.some(
      (top) => top === entry || entry.path.startsWith(top.path + top.delimiter),
    ),
  }));
}

/** By the server's flag, or by its name. A name counts only at the top: Clients/Sent is no Sent folder. */
function claimOf(entry: ListResponse): Claim[] {
  const { flag: role, source = '' } = specialUse(true, entry);
  const { parent } = entry;
  const isAtTop =
    parent.length === 0 || (parent.length === 1 && /^(INBOX|\[.*\])$/i.test(parent[0] ?? ''));
  const rank = 2 * CLAIMS.indexOf(source) + Math.min(parent.length, 1);
  return role && (isAtTop || source === 'extension')
    ? [{ entry, role, rank, isGuess: source === 'name-guess' }]
    : [];
}

/** What "all folders" means, the inbox first. */
export function incomingPaths(listed: Folder[]): string[] {
  const paths = listed.filter(({ isOutOfSight }) => !isOutOfSight).map(({ path }) => path);
  return [...new Set(['INBOX', ...paths])];
}
