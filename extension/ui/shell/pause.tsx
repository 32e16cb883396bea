import type { JSX } from 'preact';
import { PAUSED_FOR_GOOD } from '../../../native-host/api/pause.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';
import { Menu } from '../controls/menu.tsx';
import { attempt } from '../controls/toast.tsx';
import { accounts, status } from '../state/data.ts';
import { call, hostLink } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { formatMoment, nextMorning } from '../times.ts';

export function PauseMenu({ isCompact }: { isCompact?: boolean }): JSX.Element | null {
  const isWatching = hostLink.value.state === 'ready' && Boolean(accounts.value.value?.length);
  if (!isWatching || status.value.value?.pausedUntil !== null) {
    return null;
  }
  const choices = [
    { label: say('forHours', 1), onChoose: () => pauseUntil(Date.now() + HOUR) },
    { label: say('untilTomorrow'), onChoose: () => pauseUntil(nextMorning()) },
    { label: say('untilResumed'), onChoose: () => pauseUntil(PAUSED_FOR_GOOD) },
    { label: say('pauseOtherwise'), onChoose: () => navigate('/pause') },
  ];
  return (
    <Menu
      icon="pause"
      label={say('pause')}
      text={isCompact ? undefined : say('pause')}
      choices={choices}
    />
  );
}

/** Each time in which mail is being held. A pause of all accounts hides the others. */
export function PauseBanner(): JSX.Element {
  const { pausedUntil, quietUntil, accountHolds = [] } = status.value.value ?? {};
  if (pausedUntil) {
    return <Held text={describePause(pausedUntil)} onResume={() => pauseUntil(0)} />;
  }
  return (
    <>
      {quietUntil && <Held text={say('quietUntil', formatMoment(quietUntil))} />}
      {accountHolds.map(({ accountId, cause, until }) => {
        const account = accounts.value.value?.find(({ id }) => id === accountId);
        const isPause = cause === 'pause';
        const hold = isPause ? describePause(until) : say('quietUntil', formatMoment(until));
        const text = say('labelled', account ? nameOfAccount(account) : say('anAccount'), hold);
        const resume = isPause ? () => pauseUntil(0, accountId) : undefined;
        return <Held key={accountId + cause} text={text} onResume={resume} />;
      })}
    </>
  );
}

function Held({ text, onResume }: { text: string; onResume?: () => unknown }): JSX.Element {
  return (
    <div class={`banner paused ${onResume ? 'warning' : 'note'}`} role="status">
      <Icon name={onResume ? 'pause' : 'moon'} />
      <p>
        <strong>{text}</strong>
        {` ${say('pausedText')}`}
      </p>
      {onResume && <Button onClick={onResume}>{say('resume')}</Button>}
    </div>
  );
}

function describePause(until: number): string {
  return until === PAUSED_FOR_GOOD ? say('paused') : say('pausedUntil', formatMoment(until));
}

function pauseUntil(until: number, accountId?: string): Promise<void> {
  return attempt(() => call('pause.set', { until, accountId }));
}
