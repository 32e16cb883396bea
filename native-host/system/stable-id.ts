import { hash } from 'node:crypto';

/** The same parts give the same id in every run, and the id reveals none of them. */
export function stableId(...parts: (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 24);
}
