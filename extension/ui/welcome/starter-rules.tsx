import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Replay } from '../../../native-host/api/insight.ts';
import type { Params } from '../../../native-host/api/methods.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { findFormerStarters } from '../../../native-host/rules/files/former-starters.ts';
import { withStarters } from '../../../native-host/rules/files/starter-proposal.ts';
import { STARTERS, type Starter } from '../../../native-host/rules/files/starter-rules.ts';
import { asksFor, digestTimesOf, type Rule } from '../../../native-host/rules/model.ts';
import { idsOf } from '../../../native-host/rules/order.ts';
import {
  formatQuietHours,
  loudHours,
  NO_QUIET_HOURS,
  parseQuietHours,
  USUAL_NIGHT,
} from '../../../native-host/rules/time/quiet-hours.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say } from '../../words.ts';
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
import { proposeStarters } from './proposal.ts';
import { VipChoice } from './vip-choice.tsx';

const PING_FOR_ALL = { name: 'All', notificationSchedule: { type: 'immediately' } };

const USUAL_REMINDER_DAYS = 3;

const WORDS = {
  first: { text: 'startersText', accept: 'addRules', decline: 'skip' },
  beside: { text: 'startersBesideText', accept: 'addRules', decline: 'skip' },
  instead: { text: 'startersInsteadText', accept: 'switchRules', decline: 'keepMyRules' },
  allSaved: { text: 'startersSavedText', accept: 'saveChoices', decline: 'cancel' },
} as const;

/** A set of rules that needs no typing, with the user's last week as it was and as it would have been. */
export function StarterRules({ onDone }: { onDone: () => void }): JSX.Element {
  const saved = rules.value.value ?? [];
  const savedQuietHours = settings.value.value?.quietHours ?? NO_QUIET_HOURS;
  const savedNight = parseQuietHours(savedQuietHours);
  const [chosen, setChosen] = useState<Starter[]>([...STARTERS]);
  const [vips, setVips] = useState<string[]>([]);
  const [wantsQuiet, setWantsQuiet] = useState<boolean>();
  const [showGist, setShowGist] = useState(true);
  const [reminds, setReminds] = useState(true);
  const saving = useTask();
  const isFirst = saved.length === 0;
  const isQuiet = wantsQuiet ?? (isFirst || savedNight !== undefined);
  const night = savedNight ?? USUAL_NIGHT;
  const quietHours = isQuiet ? formatQuietHours(night) : NO_QUIET_HOURS;
  const offered = [...proposeStarters(saved)];
  const starters = offered.filter(([starter]) => chosen.includes(starter)).map(([, rule]) => rule);
  const words = WORDS[situationOf(saved, offered.length)];
  const isComparedWithPings = isFirst || offered.length === 0;
  const list = withStarters(saved, starters);
  const quietBefore = isComparedWithPings ? NO_QUIET_HOURS : savedQuietHours;
  const before = useReplay({
    rules: isComparedWithPings ? [PING_FOR_ALL] : saved,
    quietHours: quietBefore,
  });
  const after = useReplay({ rules: list, quietHours, vips });
  const replay = after && isFinished(after) ? after : undefined;

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      const remindAfterDays = reminds ? USUAL_REMINDER_DAYS : 0;
      await call('settings.set', { quietHours, ...(isFirst && { showGist, remindAfterDays }) });
      await call('vips.add', { addresses: vips });
      await call('rules.import', {
        text: JSON.stringify(starters),
        order: idsOf(list),
        undoable: !isFirst,
      });
      onDone();
    });
  }

  const vipChoice = <VipChoice chosen={vips} onChange={setVips} />;
  return (
    <form class="form" onSubmit={onSubmit}>
      <p>{say(words.text)}</p>
      <div class="editor">
        <div class="section starters">
          {saved.some((rule) => asksFor('vip', rule)) && (
            <div class="starter">
              <h2>{say('starter_vips')}</h2>
              <p>{say('starter_vipsText')}</p>
              {vipChoice}
            </div>
          )}
          {offered.map(([starter, rule]) => (
            <div key={starter} class="starter">
              <Checkbox
                label={rule.name}
                isOn={chosen.includes(starter)}
                onChange={(isOn) => setChosen(toggled(chosen, starter, isOn))}
              />
              <p>{say(`starter_${starter}Text`, describeTimes(rule))}</p>
              {starter === 'vips' && chosen.includes(starter) && vipChoice}
              {replay && replay.total > 0 && (starter !== 'vips' || vips.length > 0) && (
                <Share share={replay.rules.find(({ id }) => id === rule.id)} />
              )}
            </div>
          ))}
          <div class="starter">
            <Checkbox label={say('quietNights')} isOn={isQuiet} onChange={setWantsQuiet} />
            <p>{say('quietNightsText', ...night.map(formatTimeOfDay))}</p>
          </div>
          {isFirst && (
            <div class="starter">
              <Checkbox label={say('reminders')} isOn={reminds} onChange={setReminds} />
              <p>{say('remindersText', USUAL_REMINDER_DAYS)}</p>
            </div>
          )}
          {isFirst && (
            <div class="starter">
              <Checkbox label={say('showGist')} isOn={showGist} onChange={setShowGist} />
              <p>{say('showGistText')}</p>
            </div>
          )}
        </div>
        <div class="preview">
          <Week
            heading={say(isComparedWithPings ? 'lastWeekWithPings' : 'lastWeekWithYours')}
            replay={before}
            quietHours={quietBefore}
          />
          <Week heading={say('lastWeekWithThese')} replay={after} quietHours={quietHours} />
        </div>
      </div>
      <ProblemBanner problem={saving.problem} isAnswer />
      <div class="form-foot">
        <Button onClick={onDone}>{say(words.decline)}</Button>
        <Button kind="primary" isBusy={saving.isRunning}>
          {say(words.accept)}
        </Button>
      </div>
    </form>
  );
}

function situationOf(saved: Rule[], offers: number): keyof typeof WORDS {
  if (saved.length === 0) {
    return 'first';
  }
  if (findFormerStarters(saved).size > 0) {
    return 'instead';
  }
  return offers > 0 ? 'beside' : 'allSaved';
}

function useReplay(params: Params<'rules.replay'>): Replay | undefined {
  const load = (): Promise<Replay> => call('rules.replay', params);
  return useLive(['notifications', 'texts'], load, JSON.stringify(params)).value;
}

function Week(props: {
  heading: string;
  replay: Replay | undefined;
  quietHours: string;
}): JSX.Element {
  const { heading, replay, quietHours } = props;
  const finished = replay && isFinished(replay) ? replay : undefined;
  const uncovered = finished?.uncovered.count ?? 0;
  return (
    <section class="section" aria-label={heading}>
      <h2>{heading}</h2>
      <ReplaySummary replay={replay} />
      <WeekStrip rule={loudHours(quietHours)} moments={finished?.moments ?? []} />
      {uncovered > 0 && <p class="hint">{say('uncovered', uncovered)}</p>}
    </section>
  );
}

function Share({ share }: { share: Replay['rules'][number] | undefined }): JSX.Element | null {
  if (!share) {
    return null;
  }
  const senders = share.senders.map((sender) => displayLine(sender)).join(' · ');
  return (
    <p class="hint">
      {share.matched > 0 ? say('lastWeekShare', share.matched, senders) : say('noShare')}
    </p>
  );
}

/** A schedule that was taken over from a former rule may be of any type. */
function describeTimes({ notificationSchedule }: Rule): string {
  const times = digestTimesOf(notificationSchedule).map(formatTimeOfDay);
  return times.length > 0 ? say('digestAt', listed(times, 'and')) : say('scheduleAsBefore');
}
