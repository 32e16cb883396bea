import { setImmediate as nextTurn } from 'node:timers/promises';

/** A thousand rules on a week of mail take seconds, during which new mail must still notify. */
const LONGEST_STRETCH_MS = 20;

/** Like `map`, but it lets other work run in between. */
export async function mapInTurns<Item, Result>(
  items: Item[],
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let restAt = performance.now() + LONGEST_STRETCH_MS;
  for (const item of items) {
    results.push(work(item));
    if (performance.now() > restAt) {
      await nextTurn();
      restAt = performance.now() + LONGEST_STRETCH_MS;
    }
  }
  return results;
}
