import type { MailHeaders } from '../rules/mail.ts';
import type { ThreadStore } from '../store/thread-store.ts';

/**
 * Gives an arriving mail its thread: a muted one that it refers to, or else that of the nearest mail that
 * it refers to, and never by its subject. It joins no two threads by naming both, or muting one would silence the other.
 */
export function assignThread(
  threads: ThreadStore,
  { id, accountId, headers }: { id: string; accountId: string; headers: MailHeaders },
): string {
  const { messageId, references = [], gmailThreadId } = headers;
  const own = [
    ...(messageId ? [keyOfId(messageId)] : []),
    ...(gmailThreadId ? [`gmail ${accountId} ${gmailThreadId}`] : []),
  ];
  const referred = references.map(keyOfId);
  const known = referred.filter((key) => threads.find(key));
  const parent = known.find((key) => threads.isMuted(key)) ?? known.at(-1);
  const keys = parent ? [parent, ...own] : [...own, ...referred];
  return joinThreads(threads, keys, references[0] ?? (messageId || id));
}

export function keyOfId(messageId: string): string {
  return `id ${messageId}`;
}

/** Makes one thread of all that have any of these keys, as when answers were found before their mail. */
export function joinThreads(threads: ThreadStore, keys: string[], newName: string): string {
  const [thread = newName, ...others] = new Set(keys.flatMap((key) => threads.find(key) ?? []));
  for (const other of others) {
    threads.merge(other, thread);
  }
  threads.addKeys(thread, keys);
  return thread;
}
