import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hasCode } from '../../../native-host/base/errors.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Switch } from '../controls/switch.tsx';
import { autostart, status } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';

/** The switch for watching with the browser closed. With `switchesOn`, it does so as it appears. */
export function AlwaysWatching({ switchesOn }: { switchesOn?: boolean }): JSX.Element | null {
  const { isOn, isAvailable } = autostart.value.value ?? {};
  const task = useTask();
  const [asked, setAsked] = useState({ isOn: false, done: Promise.resolve() });
  // Starting takes a moment, and a second click waits its turn.
  const set = (wanted: boolean): void =>
    setAsked({ isOn: wanted, done: asked.done.then(() => task.run(() => setAutostart(wanted))) });
  useEffect(() => void (switchesOn && isAvailable && set(true)), [switchesOn, isAvailable]);
  if (!isAvailable) {
    return null;
  }
  const isRunning = status.value.value?.isInBackground;
  const ifOn = isRunning ? 'alwaysOn' : 'alwaysStopped';
  const ifSettled = isOn ? ifOn : 'alwaysOff';
  return (
    <>
      <div class="switch-row">
        <div>
          <strong>{say('alwaysWatching')}</strong>
          <p class="hint" role="status">
            {say(task.isRunning ? 'alwaysSwitching' : ifSettled)}
          </p>
        </div>
        <Switch
          label={say('alwaysWatching')}
          isOn={task.isRunning ? asked.isOn : Boolean(isOn)}
          onChange={set}
        />
      </div>
      <ProblemBanner problem={task.problem} isAnswer />
    </>
  );
}

async function setAutostart(isOn: boolean): Promise<void> {
  try {
    await call('autostart.set', { isOn });
  } catch (error) {
    // The watcher that has ended may be the one that was to answer.
    if (isOn || !hasCode(error, 'ENGINE_RESTARTED')) {
      throw error;
    }
  }
}
