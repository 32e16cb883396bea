import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Activity } from '../../../native-host/api/insight.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { askForSnooze } from '../mail/act.ts';
import { addressOf, cautionsOf, senderOf, subjectOf } from '../mail/mail-row.tsx';
import { CorrectionButton, correctionFor, listSenderChoices } from '../mail/sender-actions.tsx';
import { makeRuleFrom } from '../rules/rule-actions.ts';
import { tellBackground } from '../state/host.ts';
import { formatArrival, formatInFull } from '../times.ts';
import { explainAttention } from './attention-reason.ts';
import { AuthorLine } from './author-line.tsx';
import { explain } from './explain.ts';
import { OtherRules } from './other-rules.tsx';

const TONES = { told: 'shown', held: 'waiting', silent: '' };

/** One line for a mail, which opens on what Rulie did with it and why. */
export function ActivityRow({ activity }: { activity: Activity }): JSX.Element {
  const { mail, status } = activity;
  const [isOpen, setIsOpen] = useState(false);
  const cautions = cautionsOf(mail).join(' ');
  return (
    <li class="activity">
      <button
        type="button"
        class="activity-line"
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
      >
        <span class={`tag ${TONES[status]}`} title={say(`status_${status}`)}>
          {say(`status_${status}`)}
        </span>
        <bdi class="row-title">{senderOf(mail)}</bdi>
        <span class="row-subject">
          {cautions && (
            <span class="row-warning" role="img" aria-label={cautions} title={cautions}>
              {'⚠ '}
            </span>
          )}
          <bdi>{subjectOf(mail)}</bdi>
        </span>
        <time class="row-time">{formatArrival(mail.arrivedAt)}</time>
      </button>
      {isOpen && <Details activity={activity} />}
    </li>
  );
}

function Details({ activity }: { activity: Activity }): JSX.Element {
  const { mail, isAtOnce } = activity;
  const [showsOthers, setShowsOthers] = useState(false);
  const reason = explainAttention(activity);
  const choices = [
    { label: say('makeRule'), onChoose: () => makeRuleFrom(mail) },
    { label: say('snoozeChosen'), onChoose: () => askForSnooze([mail.id]) },
    ...listSenderChoices(mail.id, isAtOnce),
  ];
  return (
    <div class="activity-details">
      <p class="hint">
        <bdi>{addressOf(mail)}</bdi>
        {` · ${say('arrivedIn', formatInFull(mail.arrivedAt), mail.accountName)}`}
      </p>
      {mail.cautions && <p class="row-warning">{cautionsOf(mail).join(' ')}</p>}
      {reason && <p>{reason}</p>}
      <ul class="reasons">
        {explain(activity).map(({ tone, what, why }) => (
          <li key={what + why}>
            <span class={`tag ${tone}`}>{what}</span>
            <span>{why}</span>
          </li>
        ))}
      </ul>
      {showsOthers && <OtherRules activity={activity} />}
      <div class="activity-actions">
        <Button kind="quiet" onClick={() => tellBackground({ openMail: mail.id })}>
          {say('open')}
        </Button>
        <CorrectionButton id={mail.id} correction={correctionFor(isAtOnce)} kind="quiet" />
        <button
          type="button"
          class="button quiet"
          aria-expanded={showsOthers}
          onClick={() => setShowsOthers(!showsOthers)}
        >
          {say('otherRules')}
        </button>
        <Menu label={say('moreOnMail')} text={say('moreOnMail')} choices={choices} />
      </div>
      <AuthorLine activity={activity} />
    </div>
  );
}
