import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { SNOOZE } from '../../../native-host/api/actions.ts';
import type { MailSummary, ShownMail } from '../../../native-host/api/notification.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { whenLoaded } from '../controls/screen.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { useGlance } from '../state/glances.ts';
import { call, tellBackground } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { formatMoment } from '../times.ts';
import { act } from './act.ts';
import { MailActions } from './mail-actions.tsx';
import { addressOf, cautionsOf, Initial, MailHeading, senderOf } from './mail-row.tsx';
import { MailText } from './mail-text.tsx';
import { keyOf } from './row-focus.ts';

/** Of a long thread, only so many mails are fetched for an expanded row. */
const MAILS_EXPANDED = 10;

/** A thread's newest mail, with the ids of all its listed mails, newest first. */
export interface ListedThread {
  mail: MailSummary;
  ids: string[];
  isOpened?: boolean;
  isAtOnce?: boolean;
  state?: ShownMail['state'];
}

export function ThreadRow({ thread }: { thread: ListedThread }): JSX.Element {
  const { mail, ids, state = 'unread', isOpened, isAtOnce } = thread;
  const row = useRef<HTMLLIElement>(null);
  const [isExpanded, setIsExpanded] = useState(false);
  const { gist, code } = useGlance(mail.id, row) ?? {};
  const canAct = state !== 'gone';
  const expand = {
    label: say(isExpanded ? 'hideText' : 'showText'),
    onChoose: () => setIsExpanded(!isExpanded),
  };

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
    if (canAct && isPlain && Object.hasOwn(deeds, keyOf(event))) {
      event.preventDefault();
      deeds[keyOf(event)]?.();
    }
  }

  return (
    <li ref={row} class="thread" onKeyDown={onKeyDown}>
      <div class={state !== 'unread' || isOpened ? 'row off' : 'row'}>
        <Initial mail={mail} />
        <button
          type="button"
          class="row-main"
          onClick={() => tellBackground({ openMail: mail.id })}
        >
          <MailHeading mail={mail} count={ids.length} />
          <bdi class="row-gist">{state === 'unread' ? gist : say(`mailState_${state}`)}</bdi>
        </button>
        {canAct && <MailActions mail={mail} ids={ids} isAtOnce={isAtOnce} more={[expand]} />}
      </div>
      {code && (
        <div class="code">
          <code>{code.value}</code>
          {!mail.isAlarming && <bdi class="row-address">{addressOf(mail)}</bdi>}
          <Button icon="copy" onClick={() => copy(code.value)}>
            {say('button_copy', 1)}
          </Button>
        </div>
      )}
      {isExpanded &&
        canAct &&
        ids
          .slice(0, MAILS_EXPANDED)
          .map((id) => <Expanded key={id} id={id} isOfSeveral={ids.length > 1} />)}
    </li>
  );
}

function Expanded({ id, isOfSeveral }: { id: string; isOfSeveral: boolean }): JSX.Element {
  const loaded = useLive([], () => call('mail.read', { id }));
  return (
    <div class="expanded">
      {whenLoaded(loaded, (mail) => (
        <>
          {isOfSeveral && (
            <p class="row-line">
              <bdi class="row-title">{senderOf(mail)}</bdi>
              <time class="row-time">{formatMoment(mail.arrivedAt)}</time>
            </p>
          )}
          {isOfSeveral && mail.cautions && (
            <p class="row-warning">{`⚠ ${cautionsOf(mail).join(' ')}`}</p>
          )}
          <MailText mail={mail} />
        </>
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
