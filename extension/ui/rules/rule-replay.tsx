import type { JSX } from 'preact';
import type { Preview } from '../../../native-host/api/insight.ts';
import type { Timed } from '../../../native-host/rules/time/hours.ts';
import { say } from '../../words.ts';
import { WeekStrip } from './week-strip.tsx';

const UNTOLD = ['outsideHours', 'silenced', 'muted', 'toldAlready'] as const;

/** When a rule would have notified last week, and what became of the rest of the mail that it selects. */
export function RuleReplay({ rule, preview }: { rule: Timed; preview?: Preview }): JSX.Element {
  const { moments = [], otherMoments = [] } = preview ?? {};
  return (
    <>
      <p role="status">{preview ? describeReplay(preview) : ''}</p>
      <WeekStrip rule={rule} moments={moments} otherMoments={otherMoments} />
      <p class="hint legend">
        <span>
          <span class="week-open" />
          {say('legendHours')}
        </span>
        <span>
          <span class="week-moment" />
          {say('legendMoment')}
        </span>
        {otherMoments.length > 0 && (
          <span>
            <span class="week-moment other" />
            {say('legendOtherMoment')}
          </span>
        )}
      </p>
    </>
  );
}

function describeReplay({
  moments,
  otherMoments,
  notified,
  total,
  untold,
  takenBy,
}: Preview): string {
  const among = say('mails', total);
  const taken = takenBy.reduce((sum, { count }) => sum + count, 0);
  return [
    moments.length === 0
      ? say('replayNever', among)
      : say('replay', moments.length, notified, among),
    ...UNTOLD.map((why) => untold[why] > 0 && say(`untold_${why}`, say('mails', untold[why]))),
    taken > 0 && say('untold_taken', say('mails', taken)),
    otherMoments.length > 0 && say('otherMoments', otherMoments.length),
  ]
    .filter(Boolean)
    .join(' ');
}
