import type { JSX } from 'preact';
import type { Replay } from '../../../native-host/api/insight.ts';
import { say } from '../../words.ts';

/** What last week would have been like, in one line. No figure is shown while it may still change. */
export function ReplaySummary({ replay }: { replay: Replay | undefined }): JSX.Element {
  if (!replay || !isFinished(replay)) {
    const { total = 0, awaited = 0 } = replay ?? {};
    return (
      <label class="hint progress">
        {say('readingLastWeek')}
        <progress max={total + awaited} {...(total > 0 && awaited > 0 && { value: total })} />
      </label>
    );
  }
  const { total, moments, unavailable } = replay;
  return (
    <div role="status">
      {total > 0 && (
        <p class="headline">
          {say('mailsAndInterruptions', say('mails', total), say('interruptions', moments.length))}
        </p>
      )}
      {total + unavailable === 0 && <p class="hint">{say('noRecentMail')}</p>}
      {unavailable > 0 && <p class="hint">{say('textsUnavailable', unavailable)}</p>}
    </div>
  );
}

export function isFinished({ isReading, awaited }: Replay): boolean {
  return !isReading && awaited === 0;
}
