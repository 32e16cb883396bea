import type { JSX } from 'preact';
import { PAUSED_FOR_GOOD } from '../../../native-host/api/pause.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { say, sayCount } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';
import { Menu } from '../controls/menu.tsx';
import { attempt } from '../controls/toast.tsx';
import { accounts, status } from '../state/data.ts';
import { call, hostLink } from '../state/host.ts';
import { formatMoment, nextMorning } from '../times.ts';

export function PauseMenu(): JSX.Element | null {
  const isWatching = hostLink.value.state === 'ready' && Boolean(accounts.value.value?.length);
  if (!isWatching || status.value.value?.pausedUntil !== null) {
    return null;
  }
  const choices = [
    { label: sayCount('forHours', 1), onChoose: () => pauseUntil(Date.now() + HOUR) },
    { label: say('untilTomorrow'), onChoose: () => pauseUntil(nextMorning()) },
    { label: say('untilResumed'), onChoose: () => pauseUntil(PAUSED_FOR_GOOD) },
  ];
  return <Menu icon="pause" label={say('pause')} isWorded choices={choices} />;
}

export function PauseBanner(): JSX.Element | null {
  const until = status.value.value?.pausedUntil;
  if (!until) {
    return <QuietBanner />;
  }
  return (
    <div class="banner warning paused" role="status">
      <Icon name="pause" />
      <p>
        <strong>
          {until === PAUSED_FOR_GOOD ? say('paused') : say('pausedUntil', formatMoment(until))}
        </strong>
        {` ${say('pausedText')}`}
      </p>
      <Button onClick={() => pauseUntil(0)}>{say('resume')}</Button>
    </div>
  );
}

function QuietBanner(): JSX.Element | null {
  const until = status.value.value?.quietUntil;
  if (!until) {
    return null;
  }
  return (
    <div class="banner note paused" role="status">
      <Icon name="moon" />
      <p>
        <strong>{say('quietUntil', formatMoment(until))}</strong>
        {` ${say('pausedText')}`}
      </p>
    </div>
  );
}

function pauseUntil(until: number): Promise<void> {
  return attempt(() => call('pause.set', { until }));
}
