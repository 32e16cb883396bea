import { readFileSync, realpathSync } from 'node:fs';
import { stableId } from './stable-id.ts';

let build: string | undefined;

export function ownScript(): string {
  return realpathSync(process.argv[1] ?? '');
}

/** Tells builds apart. The script ends in a hash of the other files, so it changes when any does. */
export function ownBuild(): string {
  build ??= stableId(readFileSync(ownScript(), 'utf8')).slice(0, 12);
  return build;
}
