import type { JSX } from 'preact';
import type { Replay } from '../../../native-host/api/insight.ts';
import { loudHours } from '../../../native-host/rules/time/quiet-hours.ts';
import { say } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { MailRow } from '../mail/mail-row.tsx';
import { accounts, rules, settings } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { isFinished, ReplaySummary } from './replay-summary.tsx';
import { makeFallback, makeRuleFrom } from './rule-actions.ts';
import { WeekStrip } from './week-strip.tsx';

/** What all rules together would have made of last week, and the mail that none of them covers. */
export function RulesReplay(): JSX.Element | null {
  const { value } = useLive(['rules', 'notifications', 'settings', 'texts'], () =>
    call('rules.replay', {}),
  );
  const replay = value && isFinished(value) ? value : undefined;
  if (!accounts.value.value?.length) {
    return null;
  }
  return (
    <section class="section" aria-label={say('lastWeekWithThese')}>
      <h2>{say('lastWeekWithThese')}</h2>
      <ReplaySummary replay={value} />
      <WeekStrip
        rule={loudHours(settings.value.value?.quietHours ?? '')}
        moments={replay?.moments ?? []}
      />
      {replay && replay.total > 0 && <Uncovered {...replay.uncovered} />}
    </section>
  );
}

function Uncovered({ count, samples }: Replay['uncovered']): JSX.Element {
  if (count === 0) {
    return <p class="hint">{say('allCovered')}</p>;
  }
  const hasFallback = rules.value.value?.some(({ enabled, fallback }) => enabled && fallback);
  return (
    <details class="uncovered">
      <summary>{say('uncovered', count)}</summary>
      {!hasFallback && (
        <Button kind="quiet" icon="plus" onClick={makeFallback}>
          {say('addFallback')}
        </Button>
      )}
      <ul class="list">
        {samples.map((mail) => (
          <MailRow key={mail.id} mail={mail}>
            <IconButton icon="plus" label={say('makeRule')} onClick={() => makeRuleFrom(mail)} />
          </MailRow>
        ))}
      </ul>
    </details>
  );
}
