import { setTimeout as delay } from 'node:timers/promises';
import { startWatcher } from '../../../install/watching.ts';
import { SECOND } from '../../base/durations.ts';
import { hasCode, RulieError } from '../../base/errors.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { ownScript } from '../../system/own-build.ts';
import { unresponsiveEngine } from '../../transport/stopped-process.ts';
import { withApi } from '../engine/engine-access.ts';
import { joinEngine } from '../engine/join-engine.ts';

const LONGEST_WAIT = 60 * SECOND;
const RETRY_MS = 250;

/** Leaves one that is running already alone. */
export async function watchInBackground(script = ownScript()): Promise<void> {
  // After a fault a watcher is started all the same, since it waits the fault out and tells of it.
  if (!(await isInBackground().catch(() => false))) {
    await startWatcher(script);
  }
  await untilInBackground();
}

/** A fault that holds the watcher up, such as a damaged database, is met here too. */
export async function untilInBackground(): Promise<void> {
  if (!(await comesTrue(isInBackground))) {
    throw new RulieError('HOST_UNAVAILABLE', 'Rulie has not come up in the background.', {
      remedy: 'Run "rulie watch" to see why.',
    });
  }
}

/** Waits until it has ended. Gives false when none was running. */
export async function stopWatchingInBackground(): Promise<boolean> {
  const wasRunning = await askToStop();
  if (wasRunning && !(await comesTrue(async () => !(await askToStop())))) {
    throw new RulieError('ENGINE_UNRESPONSIVE', 'The watcher in the background has not ended.');
  }
  return wasRunning;
}

async function isInBackground(): Promise<boolean> {
  return (await withApi((call) => call('status', {}))).isInBackground;
}

async function askToStop(): Promise<boolean> {
  const { engine, frozenPid } = await joinEngine(findDataFolder());
  if (frozenPid) {
    throw RulieError.from(unresponsiveEngine(frozenPid));
  }
  try {
    return (await engine?.call('watch.stop', {}))?.wasRunning ?? false;
  } catch (error) {
    // The engine may be that very watcher.
    if (hasCode(error, 'ENGINE_RESTARTED')) {
      return true;
    }
    throw error;
  } finally {
    engine?.close();
  }
}

async function comesTrue(look: () => Promise<boolean>): Promise<boolean> {
  const deadline = performance.now() + LONGEST_WAIT;
  do {
    await delay(RETRY_MS);
    if (await look()) {
      return true;
    }
  } while (performance.now() < deadline);
  return false;
}
