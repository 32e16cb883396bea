import { setTimeout as delay } from 'node:timers/promises';
import { hasAutostart } from '../../../install/autostart.ts';
import { isInstalledForThisData } from '../../../install/install.ts';
import { thisMachine } from '../../../install/machine.ts';
import {
  isServiceManager,
  startAutostart,
  startWatcher,
  stopAutostart,
} from '../../../install/watching.ts';
import type { Result } from '../../api/methods.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import type { Presenters } from '../../notifications/channels/desk/presenters.ts';
import type { Clock } from '../../system/clock.ts';
import { ownScript } from '../../system/own-build.ts';
import { phrase } from '../../words/words.ts';

const STARTS_WITHIN = 60 * SECOND;

export function describeAutostart(): Result<'autostart.get'> {
  const isAvailable = isInstalledForThisData();
  return { isAvailable, isOn: isAvailable && hasAutostart(thisMachine()) };
}

/** For the pages' switch. Switching on ends once the watcher is there. */
export async function setAutostart(
  isOn: boolean,
  presenters: Presenters,
  clock: Clock,
): Promise<void> {
  if (!isInstalledForThisData()) {
    throw new RulieError('BAD_REQUEST', phrase('error_notInstalled'), {
      remedy: phrase('remedy_notInstalled'),
      command: 'rulie install',
    });
  }
  if (!isOn) {
    stopAutostart();
    // The answer goes first, since this process may be that watcher.
    setImmediate(() => presenters.stopBackground());
    return;
  }
  const isRunning = (): boolean => presenters.inBackground.length > 0;
  if (isRunning() && hasAutostart(thisMachine())) {
    return;
  }
  if (!isServiceManager(startAutostart({ hasDesktop: true })) && !isRunning()) {
    await startWatcher(ownScript());
  }
  const deadline = clock.monotonic() + STARTS_WITHIN;
  while (!isRunning()) {
    if (clock.monotonic() > deadline) {
      throw new RulieError('HOST_UNAVAILABLE', phrase('error_notInBackground'), {
        remedy: phrase('remedy_notInBackground'),
      });
    }
    await delay(100);
  }
}
