import { signal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** The part of the address after the #, such as /rules/new. */
export const route = signal(readRoute());

addEventListener('hashchange', () => {
  route.value = readRoute();
});

export function navigate(to: string): void {
  location.hash = to;
}

/** Gives a way to leave a form once its work is done. If the user has gone elsewhere meanwhile, they stay there. */
export function useWayOut(to: string): () => void {
  const isShown = useRef(true);
  useLayoutEffect(
    () => () => {
      isShown.current = false;
    },
    [],
  );
  return () => (isShown.current ? navigate(to) : undefined);
}

function readRoute(): string {
  return location.hash.slice(1) || '/';
}
