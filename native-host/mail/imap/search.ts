import type { ImapFlow, SearchObject } from 'imapflow';
import { hasCapability } from './imapflow-adapter.ts';
import { countOf, parseRange, sizeOf, splitToFit } from './message-limit.ts';

/** UID SEARCH, in as many commands as the limit takes. Gives nothing when the server refuses one. */
export async function searchUids(
  client: ImapFlow,
  query: SearchObject,
  inRanges: boolean,
): Promise<number[] | undefined> {
  const sets = query.seq ? [] : await splitToFit(client, String(query.uid ?? '1:*'));
  const queries = sets.length > 1 ? sets.map((uid) => ({ ...query, uid })) : [query];
  const found: number[][] = [];
  for (const each of queries) {
    const uids =
      (inRanges && (await searchInRanges(client, each))) ||
      (await client.search(each, { uid: true }));
    if (!Array.isArray(uids)) {
      return undefined;
    }
    found.push(uids);
  }
  return found.flat();
}

async function searchInRanges(client: ImapFlow, query: SearchObject): Promise<number[] | false> {
  const answer =
    hasCapability(client, 'ESEARCH') &&
    (await client.search(query, { uid: true, returnOptions: ['ALL'] }));
  if (!answer || Array.isArray(answer)) {
    return false;
  }
  const ranges = answer.all?.split(',').map(parseRange) ?? [];
  const isCredible =
    ranges.every(([low, high]) => low > 0 && low <= high) && sizeOf(ranges) <= countOf(client);
  return (
    isCredible &&
    ranges
      .sort(([a], [b]) => a - b)
      .flatMap(([low, high]) => Array.from({ length: high - low + 1 }, (_, index) => low + index))
  );
}
