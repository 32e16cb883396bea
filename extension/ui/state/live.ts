import { type ReadonlySignal, signal } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Topic } from '../../../native-host/api/events.ts';
import { type Problem, problemOf } from '../../../native-host/base/errors.ts';
import { changeListeners } from './host.ts';

/** Neither key is set while the first answer is awaited. */
export interface Loaded<Value> {
  value?: Value;
  problem?: Problem;
}

interface Feed<Value> {
  loaded: ReadonlySignal<Loaded<Value>>;
  refresh(): void;
}

/** An answer of the host that is asked for again whenever its topics change, while it is shown. */
export function live<Value>(
  topics: Topic[],
  load: () => Promise<Value>,
): ReadonlySignal<Loaded<Value>> {
  return openFeed(topics, load).loaded;
}

/**
 * Loads an answer for one screen. When `key` changes, the old answer stays until the new one comes.
 */
export function useLive<Value>(
  topics: Topic[],
  load: () => Promise<Value>,
  key?: unknown,
): Loaded<Value> {
  const latest = useRef({ load, key });
  const [feed] = useState(() => openFeed(topics, () => latest.current.load()));
  useEffect(() => {
    const hasChanged = key !== latest.current.key;
    latest.current = { load, key };
    if (hasChanged) {
      feed.refresh();
    }
  }, [key]);
  return feed.loaded.value;
}

/** Only one request runs at a time. Any number of changes meanwhile cause one more request. */
function openFeed<Value>(topics: Topic[], load: () => Promise<Value>): Feed<Value> {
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
      void catchUp();
    }
  }

  async function catchUp(): Promise<void> {
    isLoading = true;
    while (isStale) {
      isStale = false;
      try {
        loaded.value = { value: await load() };
      } catch (error) {
        // On a failure the last value is kept, so that a restart of the host cannot empty a form.
        loaded.value = { value: loaded.peek().value, problem: problemOf(error) };
      }
    }
    isLoading = false;
  }

  return { loaded, refresh: () => onChange() };
}
