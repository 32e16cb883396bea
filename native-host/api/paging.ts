import { LIMITS } from '../base/limits.ts';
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
  return (await listFirst(call, method, params, Number.POSITIVE_INFINITY)).items;
}

/** The first `count` items as one page, however many pages of the host's that takes. */
export async function listFirst<M extends ListMethod>(
  call: Call,
  method: M,
  params: Params<M>,
  count: number,
): Promise<Page<ItemOf<M>>> {
  let list: Page<ItemOf<M>> = { items: [], total: 0, next: 0 };
  while (list.next !== null && list.items.length < count) {
    const limit = Math.min(count - list.items.length, LIMITS.pageItems);
    const page: Page<ItemOf<M>> = await call(method, { ...params, offset: list.next, limit });
    list = { ...page, items: [...list.items, ...page.items] };
  }
  return list;
}
