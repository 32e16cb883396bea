import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Rule } from '../../../native-host/rules/model.ts';
import { say, sayCount } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { Screen } from '../controls/screen.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { useDraft } from '../state/draft.ts';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { AccountsSection } from './accounts-section.tsx';
import { FiltersSection } from './filters-section.tsx';
import { HoursSection } from './hours-section.tsx';
import { deleteRule } from './rule-actions.ts';
import { draftOf, newRuleDraft, ruleOf } from './rule-draft.ts';
import { RulePreview, usePreview } from './rule-preview.tsx';
import { ScheduleSection } from './schedule-section.tsx';

/** With no `saved` rule, it makes a new one. */
export function RuleEditor({ saved }: { saved?: Rule }): JSX.Element {
  const { draft, change } = useDraft(() => (saved ? draftOf(saved) : newRuleDraft()));
  const saving = useTask();
  const preview = usePreview(draft);
  const [dropsExcluded, setDropsExcluded] = useState(true);
  const excludedWaiting = preview.value?.excludedWaiting ?? 0;

  function onSubmit(event: Event): void {
    event.preventDefault();
    // The switch is not in this form, and may have been moved in another view meanwhile.
    const rule = { ...ruleOf(draft), enabled: saved?.enabled ?? true };
    void saving.run(async () => {
      const dropExcluded = dropsExcluded && excludedWaiting > 0;
      await (saved ? call('rules.update', { rule, dropExcluded }) : call('rules.create', { rule }));
      navigate('/rules');
    });
  }

  const actions = saved && (
    <IconButton icon="trash" label={say('deleteRule')} onClick={() => deleteRule(saved)} />
  );
  return (
    <Screen title={say(saved ? 'editRule' : 'newRule')} back="/rules" actions={actions}>
      <form class="form" onSubmit={onSubmit}>
        <div class="editor">
          <div class="editor-fields">
            <TextField
              label={say('ruleName')}
              placeholder={say('ruleNameExample')}
              required
              isFirst={!saved}
              value={draft.name}
              onInput={(name) => change({ name })}
            />
            <FiltersSection draft={draft} change={change} />
            <HoursSection draft={draft} change={change} />
            <ScheduleSection draft={draft} change={change} />
            <AccountsSection draft={draft} change={change} />
          </div>
          <RulePreview draft={draft} {...preview} />
        </div>
        <ProblemBanner problem={saving.problem} isAnswer />
        <div class="form-foot">
          {excludedWaiting > 0 && (
            <Checkbox
              label={sayCount('dropExcluded', excludedWaiting)}
              isOn={dropsExcluded}
              onChange={setDropsExcluded}
            />
          )}
          <Button href="#/rules">{say('cancel')}</Button>
          <Button kind="primary" isBusy={saving.isRunning}>
            {say('saveRule')}
          </Button>
        </div>
      </form>
    </Screen>
  );
}
