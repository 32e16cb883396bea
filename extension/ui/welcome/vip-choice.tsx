import type { JSX } from 'preact';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { HOUR, MINUTE } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { accounts } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

interface VipChoiceProps {
  /** Addresses. */
  chosen: string[];
  onChange: (addresses: string[]) => void;
}

/** The people whom the user answers fastest. None is ticked, since a VIP's mail rings at night. */
export function VipChoice({ chosen, onChange }: VipChoiceProps): JSX.Element {
  // An account that is still connecting has no answers to give.
  const states = accounts.value.value?.map(({ state }) => state === 'connecting').join();
  const { value: people, problem } = useLive([], () => call('vips.suggest', {}), states);
  if (!people?.length) {
    return <p class="hint">{say(people || problem ? 'noVipsFound' : 'findingVips')}</p>;
  }
  return (
    <ul class="vips" aria-label={say('answeredFastest')}>
      {people.map(({ name, address, answerTime }) => (
        <li key={address}>
          <Checkbox
            label={displayLine(name || address, 60)}
            isOn={chosen.includes(address)}
            onChange={(isOn) => onChange(toggled(chosen, address, isOn))}
          />
          <span class="hint">
            {name && <bdi>{`${displayLine(address, 60)} · `}</bdi>}
            {answerTime < HOUR
              ? say('answeredInMinutes', Math.max(1, Math.round(answerTime / MINUTE)))
              : say('answeredInHours', Math.round(answerTime / HOUR))}
          </span>
        </li>
      ))}
    </ul>
  );
}
