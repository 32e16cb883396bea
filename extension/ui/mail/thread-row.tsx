import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { SNOOZE } from '../../../native-host/api/actions.ts';
import type { MailSummary, ShownMail } from '../../../native-host/api/notification.ts';
import { say, sayCount } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';
import { whenLoaded } from '../controls/screen.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { accounts } from '../state/data.ts';
import { useGlance } from '../state/glances.ts';
import { call, tellBackground } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { formatMoment } from '../times.ts';
import { act } from './act.ts';
import { MailActions } from './mail-actions.tsx';
import { addressOf, MailHeading, senderOf } from './mail-row.tsx';
import { MailText } from './mail-text.tsx';

/** Of a long thread, only so many mails are fetched for an expanded row. */
const MAILS_EXPANDED = 10;

export interface ListedMail {
  mail: MailSummary;
  /** The names of the rules that notified of this mail. */
  rules?: string[];
  isOpened?: boolean;
  isAtOnce?: boolean;
  state?: ShownMail['state'];
}

/** The listed mails of one thread, newest first. */
export function ThreadRow({ mails }: { mails: ListedMail[] }): JSX.Element {
  const [{ mail, rules = [], state = 'unread', isAtOnce }] = mails as [ListedMail];
  const row = useRef<HTMLLIElement>(null);
  const [isExpanded, setIsExpanded] = useState(false);
  const { gist, code } = useGlance(mail.id, row) ?? {};
  const ids = mails.map((each) => each.mail.id);
  const canAct = state !== 'gone';
  const hasSeveralAccounts = (accounts.value.value?.length ?? 0) > 1;
  const remarks = [
    state !== 'unread' && say(`mailState_${state}`),
    hasSeveralAccounts && mail.accountName,
    rules.join(', '),
  ];
  const isDimmed = state !== 'unread' || mails.every(({ isOpened }) => isOpened);

  function onKeyDown(event: KeyboardEvent): void {
    const deeds: Record<string, () => unknown> = {
      ArrowRight: () => setIsExpanded(true),
      ArrowLeft: () => setIsExpanded(false),
      r: () => act(ids, 'read'),
      e: () => act(ids, 'archive'),
      Delete: () => act(ids, 'delete'),
      '#': () => act(ids, 'delete'),
      s: () => act(ids, 'snooze', Date.now() + SNOOZE.usualMs),
      m: () => act([mail.id], 'muteThread'),
      c: () => code && copy(code.value),
    };
    // A key that is held down would go on to act on the next row, and the next.
    const isPlain = !(event.repeat || event.ctrlKey || event.metaKey || event.altKey);
    if (canAct && isPlain && Object.hasOwn(deeds, event.key)) {
      event.preventDefault();
      deeds[event.key]?.();
    }
  }

  return (
    <li ref={row} class="thread" onKeyDown={onKeyDown}>
      <div class={isDimmed ? 'row off' : 'row'}>
        <button
          type="button"
          class="row-main"
          onClick={() => tellBackground({ openMail: mail.id })}
        >
          <MailHeading mail={mail} count={mails.length} />
          {canAct && <bdi class="row-gist">{gist}</bdi>}
          <span class="row-text">{remarks.filter(Boolean).join(' · ')}</span>
        </button>
        {canAct && (
          <MailActions ids={ids} isAtOnce={isAtOnce}>
            <button
              type="button"
              class="icon-button expander"
              aria-label={say('showText')}
              title={say('showText')}
              aria-expanded={isExpanded}
              onClick={() => setIsExpanded(!isExpanded)}
            >
              <Icon name="chevron" />
            </button>
          </MailActions>
        )}
      </div>
      {code && (
        <div class="code">
          <code>{code.value}</code>
          <bdi class="row-aside">{addressOf(mail)}</bdi>
          <Button icon="copy" onClick={() => copy(code.value)}>
            {sayCount('button_copy', 1)}
          </Button>
        </div>
      )}
      {isExpanded &&
        canAct &&
        mails
          .slice(0, MAILS_EXPANDED)
          .map((each) => (
            <Expanded key={each.mail.id} mail={each.mail} isOfSeveral={mails.length > 1} />
          ))}
    </li>
  );
}

function Expanded({ mail, isOfSeveral }: { mail: MailSummary; isOfSeveral: boolean }): JSX.Element {
  const loaded = useLive([], () => call('mail.read', { id: mail.id }));
  return (
    <div class="expanded">
      {isOfSeveral && (
        <p class="row-line">
          <bdi class="row-title">{senderOf(mail)}</bdi>
          <time class="row-time">{formatMoment(mail.arrivedAt)}</time>
        </p>
      )}
      {whenLoaded(loaded, (content) => (
        <MailText mail={content} />
      ))}
    </div>
  );
}

function copy(code: string): Promise<void> {
  return attempt(async () => {
    await navigator.clipboard.writeText(code);
    showToast({ text: say('copied') });
  });
}
