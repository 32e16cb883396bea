import type { JSX } from 'preact';
import type { KeptBack as Kept } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Menu } from '../controls/menu.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { act } from './act.ts';
import { BatchRow } from './batch-row.tsx';
import { ThreadList } from './mail-list.tsx';
import { UpcomingRow } from './upcoming-row.tsx';

type Scope = { accountId: string | undefined };

/** The mail that has not rung: in the digests that have come, and in those that are still to come. */
export function KeptBack({ accountId }: Scope): JSX.Element | null {
  const load = (): Promise<Kept> => call('mail.keptBack', { accountId });
  const { today = 0, digests = [] } = useLive(['notifications'], load, accountId).value ?? {};
  const upcoming = useGrowingList(
    'notifications.upcoming',
    { accountId },
    { topics: ['notifications'], first: 20 },
  );
  const batches = upcoming.value?.items ?? [];
  const hasRows = digests.length + batches.length > 0;
  if (!hasRows && today === 0) {
    return null;
  }
  return (
    <section class="kept-back" aria-label={say('keptBack')}>
      <div class="list-head">
        <h2>{say('keptBack')}</h2>
        {today > 0 && <a href="#/activity">{say('keptBackToday', today)}</a>}
      </div>
      {hasRows && (
        <ul class="list">
          {digests.map((digest) => (
            <DigestRow key={`told ${digest.ruleId}`} digest={digest} accountId={accountId} />
          ))}
          {batches.map((batch) => (
            <UpcomingRow key={batch.ruleId} batch={batch} accountId={accountId} />
          ))}
        </ul>
      )}
      {upcoming.more}
    </section>
  );
}

function DigestRow({
  digest,
  accountId,
}: Scope & { digest: Kept['digests'][number] }): JSX.Element {
  const { ruleId, ids, senders } = digest;
  const rule = digest.rule || say('digest');
  const choices = (['read', 'archive'] as const).map((action) => ({
    label: say(`button_${action}`, ids.length),
    onChoose: () => act(ids, action),
  }));
  const actions = (
    <>
      <Button kind="quiet" onClick={() => act(ids, 'dismiss')}>
        {say('clear')}
      </Button>
      <Menu icon="more" label={say('moreFor', rule)} choices={choices} />
    </>
  );
  const text = `${say('mails', ids.length)} · ${displayLine(senders.join(', '), 120)}`;
  return (
    <BatchRow icon="stack" title={rule} text={text} actions={actions}>
      <DigestMails digestOf={ruleId} accountId={accountId} />
    </BatchRow>
  );
}

function DigestMails(scope: Scope & { digestOf: string }): JSX.Element {
  const { value, more } = useGrowingList(
    'mail.notified',
    { ...scope, byThread: true },
    { topics: ['notifications'], first: 20 },
  );
  return (
    <>
      <ThreadList threads={value?.items ?? []} isNested />
      {more}
    </>
  );
}
