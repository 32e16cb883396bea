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

const OUT_OF_SIGHT = ['\\Sent', '\\Drafts', '\\Junk', '\\Trash', '\\Archive', '\\All'];

/** The part of imapflow below its public API; package.json pins the version for this reason. */
interface Internals {
  folders: Map<string, object>;
  skipLsub: boolean;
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
  // Subscriptions mean nothing to Rulie.
  (client as unknown as Internals).skipLsub = true;
  const personalPrefix = personalPrefixOf(client);
  if (personalPrefix === '') {
    return withRoles(await client.list());
  }
  const list = (pattern: string, options = {}): Promise<ListResponse[]> =>
    (client as unknown as Internals).run('LIST', '', pattern, options);
  const folders = new Map<string, Folder>([['INBOX', { path: 'INBOX', role: '\\Inbox' }]]);
  for (const folder of withRoles(await list(`${personalPrefix}*`))) {
    folders.set(folder.path, folder);
  }
  const { other, shared } = client.namespaces ?? {};
  for (const { prefix } of [...(other || []), ...(shared || [])]) {
    const entries = await list(`${prefix}*`, { listOnly: true }).catch(noneIfForbidden);
    for (const { path, isOutOfSight } of withRoles(entries).filter(
      (each) => !folders.has(each.path),
    )) {
      folders.set(path, { path, isOutOfSight });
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

function withRoles(entries: ListResponse[]): Folder[] {
  const tops = entries.filter(isOutOfSight);
  return entries.filter(canOpen).map((entry) => ({
    path: entry.path,
    role: entry.specialUseSource === 'extension' || isAtTop(entry) ? entry.specialUse : undefined,
    isOutOfSight: tops.some(
      (top) => top === entry || entry.path.startsWith(top.path + top.delimiter),
    ),
  }));
}

/** imapflow gives each role to one folder, but "Junk" and "Spam" often stand side by side. */
function isOutOfSight(entry: ListResponse): boolean {
  const { flag, source } = specialUse(true, entry);
  const isCertain =
    source === 'extension' || (isAtTop(entry) && (source === 'name' || flag === entry.specialUse));
  return isCertain && OUT_OF_SIGHT.includes(flag ?? '');
}

/** imapflow guesses from the last part of a name, and would take Clients/Sent for the Sent folder. */
function isAtTop({ parent }: ListResponse): boolean {
  return parent.length === 0 || (parent.length === 1 && /^(INBOX|\[.*\])$/i.test(parent[0] ?? ''));
}

/** What "all folders" means, the inbox first. */
export function incomingPaths(listed: Folder[]): string[] {
  const paths = listed.filter(({ isOutOfSight }) => !isOutOfSight).map(({ path }) => path);
  return [...new Set(['INBOX', ...paths])];
}
