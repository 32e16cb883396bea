import { LIMITS } from './limits.ts';
import type { Method, Paging, Params, Result } from './methods.ts';

export interface Page<Item> {
  items: Item[];
  total: number;
  /** The offset of the next page, or null after the last. */
  next: number | null;
}

export type Call = <M extends Method>(method: M, params: Params<M>) => Promise<Result<M>>;

export type ListMethod = { [M in Method]: Result<M> extends Page<unknown> ? M : never }[Method];
export type ItemOf<M extends ListMethod> = Result<M>['items'][number];

/** Cuts one page from a list. `view` runs only on the entries that are sent. */
export function takePage<Entry, Item>(
  entries: readonly Entry[],
  { offset = 0, limit = LIMITS.pageItems }: Paging,
  view: (entry: Entry) => Item,
): Page<Item> {
  const items: Item[] = [];
  let size = 0;
  for (const entry of entries.slice(offset, offset + limit)) {
    const item = view(entry);
    size += JSON.stringify(item).length;
    if (size > LIMITS.pageBytes && items.length > 0) {
      break;
    }
    items.push(item);
  }
  const end = offset + items.length;
  return { items, total: entries.length, next: end < entries.length ? end : null };
}

export async function listAll<M extends ListMethod>(
  call: Call,
  method: M,
  params: Params<M>,
): Promise<ItemOf<M>[]> {
  const items: ItemOf<M>[] = [];
  let offset: number | null = 0;
  while (offset !== null) {
    const page: Page<ItemOf<M>> = await call(method, { ...params, offset });
    items.push(...page.items);
    offset = page.next;
  }
  return items;
}
