import type { JSX } from 'preact';
import { DAY, HOUR } from '../../../native-host/base/durations.ts';
import { readDaytime } from '../../../native-host/rules/time/typed-times.ts';
import { say } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { TimeInput } from '../controls/time-input.tsx';

const USUAL_TIMES = [9 * HOUR, 13 * HOUR, 18 * HOUR];

interface DigestTimesProps {
  times: number[];
  onChange: (times: number[]) => void;
}

/** The times of day at which a rule's digest comes. They are sorted on saving, so none jumps while it is typed. */
export function DigestTimes({ times, onChange }: DigestTimesProps): JSX.Element {
  const further =
    USUAL_TIMES.find((time) => !times.includes(time)) ?? (Math.max(...times) + HOUR) % DAY;
  return (
    <div class="sentence digest-times">
      {times.map((time, index) => (
        <span key={index} class="digest-time">
          <TimeInput
            label={index === 0 ? say('time') : say('timeNumber', index + 1)}
            time={time}
            read={readDaytime}
            onChange={(changed) => onChange(times.with(index, changed))}
          />
          {times.length > 1 && (
            <IconButton
              icon="close"
              label={say('removeTime')}
              onClick={() => onChange(times.toSpliced(index, 1))}
            />
          )}
        </span>
      ))}
      <Button kind="quiet" icon="plus" onClick={() => onChange([...times, further])}>
        {say('addTime')}
      </Button>
    </div>
  );
}
