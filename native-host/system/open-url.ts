import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import open from 'open';
import { hasRegistryValue } from './registry.ts';

/** A program that has not failed by then is taken to be running. */
const FAILS_WITHIN_MS = 1500;

/** Hands a link to the system's program for it. Gives false when there is none, or it fails. */
export async function openUrl(url: string): Promise<boolean> {
  const [scheme = ''] = url.toLowerCase().split(':');
  // With no program for a link, Windows offers its store and reports success.
  const needsHandler = process.platform === 'win32' && !['http', 'https', 'file'].includes(scheme);
  if (needsHandler && !hasRegistryValue(`HKCR\\${scheme}`, 'URL Protocol')) {
    return false;
  }
  return open(url).then(hasStarted, () => false);
}

export async function hasStarted(child: ChildProcess): Promise<boolean> {
  // On Windows, `open` answers only after its helper has ended.
  if (child.exitCode !== null || child.signalCode !== null) {
    return child.exitCode === 0;
  }
  const ending = once(child, 'exit').catch(() => []);
  const [code] = await Promise.race([ending, delay(FAILS_WITHIN_MS, [0])]);
  return code === 0;
}
