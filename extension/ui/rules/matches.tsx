import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Mark, Preview } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import type { Kind } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { senderOf, subjectOf } from '../mail/mail-row.tsx';
import { IS_POPUP } from '../state/surface.ts';
import { formatMoment } from '../times.ts';

const FIRST_SHOWN = IS_POPUP ? 2 : 5;

/** The last week's mail that the filters select, with the text that made them. */
export function Matches({ preview }: { preview: Preview }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const { total, samples, texts } = preview;
  const shown = showsAll ? samples : samples.slice(0, FIRST_SHOWN);
  return (
    <>
      {texts.awaited > 0 && (
        <label class="hint progress">
          {say('fetchingTexts', total - texts.awaited, total)}
          <progress max={total} value={total - texts.awaited} />
        </label>
      )}
      {texts.unavailable > 0 && <p class="hint">{say('textsUnavailable', texts.unavailable)}</p>}
      {samples.length === 0 && texts.awaited === 0 && (
        <p class="hint">{say(total > 0 ? 'noMatches' : 'noRecentMail')}</p>
      )}
      {samples.length > 0 && (
        <ul class="matches">
          {shown.map((sample) => (
            <MatchRow key={sample.mail.id} {...sample} />
          ))}
        </ul>
      )}
      {samples.length > FIRST_SHOWN && (
        <div class="buttons">
          <Button kind="quiet" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? say('showFewer') : say('showNewest', samples.length)}
          </Button>
        </div>
      )}
    </>
  );
}

function MatchRow({ mail, outcome, marks }: Preview['samples'][number]): JSX.Element {
  const inPlace = (field: Mark['field'], otherwise: string): ComponentChildren => {
    const mark = marks.find((each) => each.field === field);
    return mark ? <Marked {...mark} /> : otherwise;
  };
  return (
    <li class={outcome}>
      <span class="row-line">
        <bdi class="row-title">{inPlace('from', senderOf(mail))}</bdi>
        {outcome !== 'matched' && <span class="tag">{say(`outcome_${outcome}`)}</span>}
        <time class="row-time">{formatMoment(mail.arrivedAt)}</time>
      </span>
      <bdi class="row-subject">{inPlace('subject', subjectOf(mail))}</bdi>
      {marks
        .filter(({ field }) => field !== 'from' && field !== 'subject')
        .map((mark) => (
          <span key={JSON.stringify(mark)} class="row-text">
            {`${say(`field_${mark.field}`)}: `}
            <bdi>
              <Marked
                {...mark}
                match={mark.field === 'kind' ? say(`kind_${mark.match as Kind}`) : mark.match}
              />
            </bdi>
          </span>
        ))}
    </li>
  );
}

function Marked({ before, match, after }: Mark): JSX.Element {
  // Each piece is cleaned for display separately, and must keep the spaces at its ends.
  const safe = (text: string): string => displayLine(`|${text}|`).slice(1, -1);
  return (
    <>
      {safe(before)}
      <mark>{safe(match)}</mark>
      {safe(after)}
    </>
  );
}
