import { createHash } from 'node:crypto';

/** The same parts give the same id in every run, and the id reveals none of them. */
export function stableId(...parts: (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
}
