import { signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Glance } from '../../../native-host/api/notification.ts';
import { call } from './host.ts';

const PER_REQUEST = 20;

const known = signal<Record<string, Glance>>({});
const wanted = new Set<string>();
let isAsking = false;

/** A mail's gist and code, which are asked for once its row is nearly in view. */
export function useGlance(id: string, row: RefObject<Element | null>): Glance | undefined {
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        if (
          entries.some(({ isIntersecting }) => isIntersecting) &&
          typeof known.peek()[id]?.gist !== 'string'
        ) {
          wanted.add(id);
          // Rows that come into view together go in one request.
          setTimeout(ask);
        }
      },
      { rootMargin: '200px' },
    );
    observer.observe(row.current as Element);
    return () => observer.disconnect();
  }, [id]);
  return known.value[id];
}

async function ask(): Promise<void> {
  while (wanted.size > 0 && !isAsking) {
    const ids = [...wanted].slice(0, PER_REQUEST);
    isAsking = true;
    const glances = await call('mail.glance', { ids }).catch(() => []);
    isAsking = false;
    for (const id of ids) {
      wanted.delete(id);
    }
    glances.forEach(remember);
  }
}

function remember(glance: Glance): void {
  known.value = { ...known.value, [glance.id]: glance };
  if (glance.code) {
    setTimeout(() => remember({ ...glance, code: null }), glance.code.until - Date.now());
  }
}
