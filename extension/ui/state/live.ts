import { type ReadonlySignal, signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { type Problem, problemOf } from '../../../native-host/api/errors.ts';
import type { Topic } from '../../../native-host/api/events.ts';
import { changeListeners } from './host.ts';

/** Neither key is set while the first answer is awaited. */
export interface Loaded<Value> {
  value?: Value;
  problem?: Problem;
}

/** An answer of the host that is asked for again whenever its topics change, while it is shown. */
export function live<Value>(
  topics: Topic[],
  load: () => Promise<Value>,
): ReadonlySignal<Loaded<Value>> {
  let isLoading = false;
  let isStale = false;
  const loaded = signal<Loaded<Value>>(
    {},
    {
      watched() {
        changeListeners.add(onChange);
        onChange();
      },
      unwatched: () => void changeListeners.delete(onChange),
    },
  );

  function onChange(changed?: Topic[]): void {
    isStale ||= changed?.some((topic) => topics.includes(topic)) ?? true;
    if (!isLoading) {
      void refresh();
    }
  }

  async function refresh(): Promise<void> {
    isLoading = true;
    while (isStale) {
      isStale = false;
      try {
        loaded.value = { value: await load() };
      } catch (error) {
        // What is on the screen stays, so that a restart of the host cannot empty a form.
        loaded.value = { value: loaded.peek().value, problem: problemOf(error) };
      }
    }
    isLoading = false;
  }

  return loaded;
}

/** For an answer that belongs to one screen. It starts afresh when `key` changes. */
export function useLive<Value>(
  topics: Topic[],
  load: () => Promise<Value>,
  key: unknown = undefined,
): Loaded<Value> {
  return useMemo(() => live(topics, load), [key]).value;
}
