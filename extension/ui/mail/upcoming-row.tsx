import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { SNOOZE } from '../../../native-host/api/actions.ts';
import type { Upcoming } from '../../../native-host/api/notification.ts';
import { say } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Confirm } from '../controls/confirm.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { formatMoment } from '../times.ts';
import { BatchRow } from './batch-row.tsx';
import { ThreadList } from './mail-list.tsx';

type Scope = { ruleId: string; accountId: string | undefined };

/** What is pending under one rule. */
export function UpcomingRow({
  batch,
  accountId,
}: {
  batch: Upcoming;
  accountId: string | undefined;
}): JSX.Element {
  const { ruleId, count, suspended } = batch;
  const rule = ruleId === SNOOZE.id ? say('snoozed') : batch.rule;
  const [isAsking, setIsAsking] = useState(false);
  const scope = { ruleId, accountId };
  const actions = (
    <>
      {!suspended && (
        <Button kind="quiet" onClick={() => attempt(() => call('notifications.showNow', scope))}>
          {say('showNow')}
        </Button>
      )}
      <IconButton icon="close" label={say('clearRule', rule)} onClick={() => setIsAsking(true)} />
    </>
  );
  const question = isAsking && (
    <Confirm
      text={say(ruleId === SNOOZE.id ? 'dropSnoozes' : 'dropUpcoming', count)}
      label={say('dropForGood')}
      onConfirm={() => clear(scope)}
      onEnd={() => setIsAsking(false)}
    />
  );
  const text = `${say('mails', count)} · ${describeWhen(batch)}`;
  return (
    <BatchRow
      icon="clock"
      title={rule}
      text={text}
      isOff={suspended}
      actions={actions}
      question={question}
    >
      <UpcomingMails {...scope} />
    </BatchRow>
  );
}

function UpcomingMails(scope: Scope): JSX.Element {
  const { value, more } = useGrowingList('notifications.list', scope, {
    topics: ['notifications'],
    first: 20,
  });
  const threads = (value?.items ?? []).map(({ mail, isAtOnce }) => ({
    mail,
    ids: [mail.id],
    isAtOnce,
  }));
  return (
    <>
      <ThreadList threads={threads} isNested />
      {more}
    </>
  );
}

function describeWhen({ due, suspended, hold, count, repeating }: Upcoming): string {
  if (repeating === count && !suspended) {
    return say('repeatsAt', formatMoment(due));
  }
  if (suspended) {
    return say('suspended');
  }
  return hold?.cause === 'pause'
    ? say('afterPause')
    : say('comesAt', formatMoment(hold?.until ?? due));
}

async function clear(scope: Scope): Promise<void> {
  const { cleared } = await call('notifications.clear', scope);
  showToast({ text: say('cleared', cleared) });
}
