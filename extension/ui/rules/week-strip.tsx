import type { JSX } from 'preact';
import { DAY, HOUR, MINUTE } from '../../../native-host/base/durations.ts';
import { type Rule, WEEKDAYS } from '../../../native-host/rules/model.ts';
import { type Hours, hoursOf, positionInWeek } from '../../../native-host/rules/time/hours.ts';
import { localZone } from '../../../native-host/rules/time/wall-clock.ts';
import { describeHours } from '../../../native-host/rules/wording/wording.ts';
import { say } from '../../words.ts';
import { formatHour, formatWeekday } from '../times.ts';

/** Moments closer than this would be drawn on top of each other. */
const GRAIN = 10 * MINUTE;

/** The class of the dot at each position in the week. */
type Dots = Map<number, string>;

interface StripProps {
  rule: Pick<Rule, 'timeframes' | 'timeframeMatch'>;
  moments: number[];
  /** When other rules would have notified of this rule's mail. */
  otherMoments?: number[];
}

/** The week as seven bars: the rule's active hours, and a dot wherever it would have notified. */
export function WeekStrip({ rule, moments, otherMoments = [] }: StripProps): JSX.Element {
  const hours = hoursOf(rule);
  const dots: Dots = new Map([
    ...otherMoments.map((moment) => [positionOf(moment), 'week-moment other'] as const),
    ...moments.map((moment) => [positionOf(moment), 'week-moment'] as const),
  ]);
  const label =
    rule.timeframes.length > 0 ? say('activeHours', describeHours(rule)) : say('anyTime');
  return (
    <div class="week" role="img" aria-label={label}>
      {WEEKDAYS.map((day, index) => (
        <div key={day} class="week-day">
          <span>{formatWeekday(day)}</span>
          <DayBar hours={hours} dots={dots} midnight={index * DAY} />
        </div>
      ))}
      <div class="week-day">
        <span />
        <div class="week-hours">
          {[0, 6, 12, 18].map((hour) => (
            <span key={hour}>{formatHour(hour * HOUR)}</span>
          ))}
        </div>
      </div>
    </div>
  );
}

function positionOf(moment: number): number {
  return Math.floor(positionInWeek(moment, localZone) / GRAIN) * GRAIN;
}

function DayBar(props: { hours: Hours; dots: Dots; midnight: number }): JSX.Element {
  const { hours, dots, midnight } = props;
  const share = (position: number): number =>
    (100 * Math.min(Math.max(position - midnight, 0), DAY)) / DAY;
  return (
    <div class="week-bar">
      {hours
        .filter(([start, end]) => share(start) < share(end))
        .map(([start, end]) => (
          <span
            key={`from ${start}`}
            class="week-open"
            style={{ left: `${share(start)}%`, right: `${100 - share(end)}%` }}
          />
        ))}
      {[...dots]
        .filter(([position]) => position >= midnight && position < midnight + DAY)
        .map(([position, look]) => (
          <span key={position} class={look} style={{ left: `${share(position)}%` }} />
        ))}
    </div>
  );
}
