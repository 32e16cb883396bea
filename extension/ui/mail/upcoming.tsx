import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Params } from '../../../native-host/api/methods.ts';
import type { Upcoming as Batch } from '../../../native-host/api/notification.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say, sayCount } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Icon } from '../controls/icon.tsx';
import { Menu } from '../controls/menu.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { accounts } from '../state/data.ts';
import { call } from '../state/host.ts';
import { formatMoment } from '../times.ts';
import { MailRow } from './mail-row.tsx';

/** What is pending, by rule. */
export function Upcoming(): JSX.Element | null {
  const { value, more } = useGrowingList(
    'notifications.upcoming',
    {},
    { topics: ['notifications'], first: 20 },
  );
  if (!value?.total) {
    return null;
  }
  const accountIds = new Set(value.items.flatMap((batch) => batch.accountIds));
  const byAccount = (accounts.value.value ?? [])
    .filter(({ id }) => accountIds.has(id))
    .map(({ id, ...account }) => ({
      label: say('clearAccount', nameOfAccount(account)),
      onChoose: () => clear({ accountId: id }),
    }));
  const showAll = { label: say('showAllNow'), onChoose: () => showNow({}) };
  return (
    <section class="upcoming" aria-label={say('comingUp')}>
      <div class="list-head">
        <h2>{say('comingUp')}</h2>
        <Menu icon="more" label={say('comingUpMenu')} choices={[showAll, ...byAccount]} />
      </div>
      <ul class="list">
        {value.items.map((batch) => (
          <BatchRow key={batch.ruleId} batch={batch} />
        ))}
      </ul>
      {more}
    </section>
  );
}

function BatchRow({ batch }: { batch: Batch }): JSX.Element {
  const { ruleId, rule, count, suspended } = batch;
  const [isOpen, setIsOpen] = useState(false);
  return (
    <li class="batch">
      <div class={suspended ? 'row off' : 'row'}>
        <button
          type="button"
          class="row-main"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
        >
          <span class="row-line">
            <bdi class="row-title">{rule}</bdi>
            <Icon name="chevron" />
          </span>
          <span class="row-text">{`${sayCount('mails', count)} · ${describeWhen(batch)}`}</span>
        </button>
        {!suspended && (
          <Button kind="quiet" onClick={() => showNow({ ruleId })}>
            {say('showNow')}
          </Button>
        )}
        <IconButton icon="close" label={say('clearRule', rule)} onClick={() => clear({ ruleId })} />
      </div>
      {isOpen && <BatchMails ruleId={ruleId} />}
    </li>
  );
}

function BatchMails({ ruleId }: { ruleId: string }): JSX.Element {
  const { value, more } = useGrowingList(
    'notifications.list',
    { ruleId },
    { topics: ['notifications'], first: 10 },
  );
  return (
    <>
      <ul class="sublist">
        {value?.items.map(({ id, mail }) => (
          <MailRow key={id} mail={mail} />
        ))}
      </ul>
      {more}
    </>
  );
}

function describeWhen({ due, suspended, hold, count, repeating }: Batch): string {
  if (repeating === count && !suspended) {
    return say('repeatsAt', formatMoment(due));
  }
  if (suspended) {
    return say('suspended');
  }
  return hold?.cause === 'pause' ? say('afterPause') : formatMoment(hold?.until ?? due);
}

function showNow(scope: Params<'notifications.showNow'>): Promise<void> {
  return attempt(() => call('notifications.showNow', scope));
}

function clear(scope: Params<'notifications.clear'>): Promise<void> {
  return attempt(async () => {
    const { cleared } = await call('notifications.clear', scope);
    showToast({ text: sayCount('cleared', cleared) });
  });
}
