import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Topic } from '../../../native-host/api/events.ts';
import type { Params } from '../../../native-host/api/methods.ts';
import {
  type ItemOf,
  type ListMethod,
  listFirst,
  type Page,
} from '../../../native-host/api/paging.ts';
import { say } from '../../words.ts';
import { call } from '../state/host.ts';
import { type Loaded, useLive } from '../state/live.ts';
import { Button } from './button.tsx';

export interface GrowingList<Item> extends Loaded<Page<Item>> {
  /** The button that loads more, or null when the whole list is shown. */
  more: JSX.Element | null;
}

/** The start of one of the host's lists, and more of it on request. */
export function useGrowingList<M extends ListMethod>(
  method: M,
  params: Params<M>,
  { topics, first }: { topics: Topic[]; first: number },
): GrowingList<ItemOf<M>> {
  const [count, setCount] = useState(first);
  const key = JSON.stringify([params, count]);
  const loaded = useLive(topics, () => listFirst(call, method, params, count), key);
  const rest = loaded.value ? loaded.value.total - loaded.value.items.length : 0;
  const more = (
    <div class="more">
      <Button kind="quiet" onClick={() => setCount(count + 100)}>
        {say('showMore', rest)}
      </Button>
    </div>
  );
  return { ...loaded, more: rest > 0 ? more : null };
}
