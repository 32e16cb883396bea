import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Replay } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import {
  NEWSLETTER_TIME,
  STARTER_IDS,
  STARTERS,
  type Starter,
  starterRule,
} from '../../../native-host/rules/files/starter-rules.ts';
import {
  formatQuietHours,
  loudHours,
  NO_QUIET_HOURS,
  parseQuietHours,
  USUAL_NIGHT,
} from '../../../native-host/rules/time/quiet-hours.ts';
import { say, sayCount } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { isFinished, ReplaySummary } from '../rules/replay-summary.tsx';
import { WeekStrip } from '../rules/week-strip.tsx';
import { rules, settings } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { useTask } from '../state/task.ts';
import { formatTimeOfDay } from '../times.ts';

/** A set of rules that needs no typing, with what it would have made of the user's last week. */
export function StarterRules({ onDone }: { onDone: () => void }): JSX.Element {
  const [chosen, setChosen] = useState<Starter[]>([...STARTERS]);
  const [isQuiet, setIsQuiet] = useState(true);
  const saving = useTask();
  const saved = rules.value.value ?? [];
  const night = parseQuietHours(settings.value.value?.quietHours ?? '') ?? USUAL_NIGHT;
  const quietHours = isQuiet ? formatQuietHours(night) : NO_QUIET_HOURS;
  const offered = STARTERS.filter((each) =>
    saved.every(({ id, name }) => id !== STARTER_IDS[each] && name !== say(`starter_${each}`)),
  );
  const starters = offered.filter((each) => chosen.includes(each));

  const load = (): Promise<Replay> =>
    call('rules.replay', { added: starters.map(namedRule), quietHours });
  const { value } = useLive(
    ['notifications', 'texts'],
    load,
    `${starters} ${quietHours} ${saved.length}`,
  );
  const replay = value && isFinished(value) ? value : undefined;

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      await call('settings.set', { quietHours });
      await call('rules.import', { text: JSON.stringify(starters.map(namedRule)) });
      onDone();
    });
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <p>{say(saved.length > 0 ? 'startersBesideText' : 'startersText')}</p>
      <div class="editor">
        <div class="editor-fields">
          {offered.map((starter) => (
            <div key={starter} class="section starter">
              <Checkbox
                label={say(`starter_${starter}`)}
                isOn={chosen.includes(starter)}
                onChange={(isOn) => setChosen(toggled(chosen, starter, isOn))}
              />
              <p>{say(`starter_${starter}Text`, formatTimeOfDay(NEWSLETTER_TIME))}</p>
              {replay && replay.total > 0 && (
                <Share share={replay.rules.find(({ id }) => id === STARTER_IDS[starter])} />
              )}
            </div>
          ))}
          <div class="section starter">
            <Checkbox label={say('quietNights')} isOn={isQuiet} onChange={setIsQuiet} />
            <p>{say('quietNightsText', ...night.map(formatTimeOfDay))}</p>
          </div>
        </div>
        <div class="preview">
          <section class="section" aria-label={say('lastWeekWithThese')}>
            <h2>{say('lastWeekWithThese')}</h2>
            <ReplaySummary replay={value} />
            <WeekStrip rule={loudHours(quietHours)} moments={replay?.moments ?? []} />
            {replay && replay.uncovered.count > 0 && (
              <p class="hint">{sayCount('uncovered', replay.uncovered.count)}</p>
            )}
          </section>
        </div>
      </div>
      <ProblemBanner problem={saving.problem} isAnswer />
      <div class="form-foot">
        <Button onClick={onDone}>{say('skip')}</Button>
        <Button kind="primary" isBusy={saving.isRunning}>
          {say('addRules')}
        </Button>
      </div>
    </form>
  );
}

function Share({ share }: { share: Replay['rules'][number] | undefined }): JSX.Element | null {
  if (!share) {
    return null;
  }
  const senders = share.senders.map((sender) => displayLine(sender)).join(' · ');
  return (
    <p class="hint">
      {share.matched > 0 ? sayCount('share', share.matched, senders) : say('noShare')}
    </p>
  );
}

function namedRule(starter: Starter): object {
  return starterRule(starter, say(`starter_${starter}`));
}
