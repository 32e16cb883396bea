import { signal } from '@preact/signals';

/** The part of the address after the #, such as /rules/new. */
export const route = signal(readRoute());

addEventListener('hashchange', () => {
  route.value = readRoute();
});

export function navigate(to: string): void {
  location.hash = to;
}

function readRoute(): string {
  return location.hash.slice(1) || '/';
}
