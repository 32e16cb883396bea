import type { JSX } from 'preact';
import type { AccountView } from '../../../native-host/api/account.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say, translate } from '../../words.ts';
import { isSilent } from '../accounts/account-warnings.tsx';
import { accounts, status } from '../state/data.ts';
import { hostLink } from '../state/host.ts';

interface Answer {
  title: string;
  text?: string;
  isTrouble?: boolean;
}

/** The answer to "does anything need me?". It says "nothing" only while Rulie could know. */
export function answerOfStatus(): Answer {
  const all = accounts.value.value;
  const current = status.value.value;
  if ('problem' in hostLink.value || current?.problem) {
    return { title: say('notWorking'), isTrouble: true };
  }
  if (!current || !all?.length) {
    return { title: 'Rulie' };
  }
  const { undealt, pausedUntil, quietUntil, accountHolds } = current;
  const troubled = all.filter(({ problem }) => problem);
  const watched = all.filter(({ state, problem }) => state === 'watching' && !problem);
  const connecting = all.filter(({ state, catchingUp }) => state === 'connecting' || catchingUp);
  const needing = undealt > 0 ? say('needYou', undealt) : undefined;
  if (troubled.length > 0) {
    return { title: say('cannotWatch', namesOf(troubled)), text: needing, isTrouble: true };
  }
  if (connecting.length > 0) {
    const text = say('checking', namesOf(connecting));
    return needing ? { title: needing, text } : { title: text };
  }
  if (watched.length === 0 || watched.every(isSilent)) {
    return {
      title: say(watched.length === 0 ? 'noAccountOn' : 'noRuleOn'),
      text: needing,
      isTrouble: true,
    };
  }
  const isHeld = pausedUntil || quietUntil || accountHolds.length > 0;
  return {
    title: needing ?? say(isHeld ? 'nothingRang' : 'nothingNeedsYou'),
    text: say('watching', namesOf(watched)),
  };
}

/** For the popup's top, on every screen. */
export function Headline(): JSX.Element {
  const { title, text, isTrouble } = answerOfStatus();
  return (
    <a class={isTrouble ? 'answer trouble' : 'answer'} href="#/">
      <img src="/icons/rulie.svg" alt="" width="28" height="28" />
      <strong>{title}</strong>
      {text && <span>{text}</span>}
    </a>
  );
}

export function namesOf(some: AccountView[]): string {
  return translate(listed(some.map(nameOfAccount), 'and'));
}
