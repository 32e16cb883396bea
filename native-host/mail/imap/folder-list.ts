import type { ImapFlow, ListResponse } from 'imapflow';
import { describeFolders, type Folder } from './folder-roles.ts';
import { internalsOf } from './imapflow-adapter.ts';
import { isRefusal, kindOf } from './refusal.ts';

/**
 * imapflow puts the personal namespace before every path, which makes shared folders unreachable
 * where that is "INBOX.". After this, paths go to the server as they are.
 */
export function useFullPaths(client: ImapFlow): void {
  client.namespace = client.namespace && { ...client.namespace, prefix: '' };
}

/** imapflow would LIST a folder before it first opens it, for facts that Rulie does not use. */
export function skipListing(client: ImapFlow, path: string): void {
  const { folders } = internalsOf(client);
  folders.set(path, folders.get(path) ?? {});
}

/** The prefix of the user's own folders, such as "INBOX.". On most servers it is empty. */
export function personalPrefixOf({ namespaces }: ImapFlow): string {
  return (namespaces?.personal || [])[0]?.prefix ?? '';
}

/** The folders that can be opened. Only the user's own have a role. */
export async function listFolders(client: ImapFlow): Promise<Folder[]> {
  // In full, imapflow would also ask for subscriptions, and load locale data to sort by.
  const list = (prefix: string): Promise<ListResponse[]> =>
    internalsOf(client).run('LIST', '', `${prefix}*`, { listOnly: true });
  const personalPrefix = personalPrefixOf(client);
  const folders = new Map<string, Folder>([['INBOX', { path: 'INBOX' }]]);
  const { other, shared } = client.namespaces ?? {};
  const othersPrefixes = (other || []).map(({ prefix }) => prefix);
  const describe = (entries: ListResponse[]): Folder[] => describeFolders(entries, othersPrefixes);
  for (const folder of describe(await list(personalPrefix))) {
    folders.set(folder.path, folder);
  }
  const unlisted = personalPrefix === '' ? [] : [...(other || []), ...(shared || [])];
  for (const { prefix } of unlisted) {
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

/** What "all folders" means, the inbox first. */
export function incomingPaths(listed: Folder[]): string[] {
  const paths = listed.filter(({ isOutOfSight }) => !isOutOfSight).map(({ path }) => path);
  return [...new Set(['INBOX', ...paths])];
}
