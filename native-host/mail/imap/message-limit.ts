import type { ImapFlow } from 'imapflow';

/** `*` is infinity. */
type UidRange = [low: number, high: number];

/**
 * A server with MESSAGELIMIT (RFC 9738), such as Yahoo, covers only so many mails in one command and
 * leaves the others out. This splits a UID set of the open folder into sets that fit, in rising order.
 */
export async function splitToFit(client: ImapFlow, set: string): Promise<string[]> {
  const limit = messageLimitOf(client);
  const count = countOf(client);
  const ranges = count > limit ? set.split(',').map(parseRange) : [];
  if (sizeOf(ranges) <= limit) {
    return [set];
  }
  const lowest = ranges.reduce((least, [low]) => Math.min(least, low), Number.POSITIVE_INFINITY);
  // Half the limit leaves room for mail that comes or goes meanwhile.
  const step = Math.ceil(limit / 2);
  const sets: string[] = [];
  let high = Number.POSITIVE_INFINITY;
  for (let place = count - step + 1; high >= lowest; place -= step) {
    const found = place > 1 && (await client.search({ seq: `${place}` }, { uid: true }));
    const [low = 1] = found || [];
    sets.unshift(setWithin(ranges, [low, high]));
    high = Math.min(high, low - 1);
  }
  return sets.filter(Boolean);
}

export function countOf({ mailbox }: ImapFlow): number {
  return mailbox ? mailbox.exists : 0;
}

export function sizeOf(ranges: UidRange[]): number {
  return ranges.reduce((size, [low, high]) => size + high - low + 1, 0);
}

function messageLimitOf({ capabilities }: ImapFlow): number {
  const name = [...capabilities.keys()].find((each) => each.startsWith('MESSAGELIMIT='));
  return Number(name?.split('=')[1]) || Number.POSITIVE_INFINITY;
}

export function parseRange(range: string): UidRange {
  const [low, high = low] = range.split(':');
  return [Number(low), high === '*' ? Number.POSITIVE_INFINITY : Number(high)];
}

function setWithin(ranges: UidRange[], [first, last]: UidRange): string {
  return ranges
    .map(([low, high]): UidRange => [Math.max(low, first), Math.min(high, last)])
    .filter(([low, high]) => low <= high)
    .map(([low, high]) => (low === high ? low : `${low}:${Number.isFinite(high) ? high : '*'}`))
    .join();
}
