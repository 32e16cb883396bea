import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { RulieError } from '../../../native-host/base/errors.ts';
import { withRulesAbove } from '../../../native-host/rules/matching/exceptions.ts';
import { isNever, type Rule } from '../../../native-host/rules/model.ts';
import { idsOf, withRules } from '../../../native-host/rules/order.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { Screen } from '../controls/screen.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { showToast } from '../controls/toast.tsx';
import { rules } from '../state/data.ts';
import { call } from '../state/host.ts';
import { navigate, useWayOut } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { AccountsSection } from './accounts-section.tsx';
import { FiltersSection } from './filters-section.tsx';
import { HoursSection } from './hours-section.tsx';
import { keepDraft } from './kept-drafts.ts';
import { OrderSection } from './order-section.tsx';
import { deleteRule } from './rule-actions.ts';
import { ruleOf } from './rule-draft.ts';
import { RulePreview, usePreview } from './rule-preview.tsx';
import { sentenceOf } from './rule-sentence.ts';
import { ScheduleSection } from './schedule-section.tsx';
import { useRuleEdit } from './use-rule-edit.ts';

interface EditorProps {
  /** The end of its route, under which an unfinished edit is kept. */
  draftKey: string;
  saved?: Rule;
}

/** Edits the `saved` rule, or makes a new rule if there is none. */
export function RuleEditor({ draftKey, saved }: EditorProps): JSX.Element {
  const leave = useWayOut('/rules');
  const edit = useRuleEdit(draftKey, saved);
  const { draft, change, base } = edit;
  const saving = useTask();
  const [belowId, setBelowId] = useState<string>();
  const edited = ruleOf(draft);
  const usual = withRules(rules.value.value ?? [], [edited]);
  const list = belowId ? withRulesAbove(usual, [edited], belowId) : usual;
  const order = belowId ? idsOf(list) : undefined;
  const preview = usePreview(draft, order);
  const [dropsExcluded, setDropsExcluded] = useState(true);
  const excludedWaiting = preview.value?.excludedWaiting ?? 0;

  function save(expected: Rule | undefined): void {
    // The switch is not in this form, and may have been moved in another view meanwhile.
    const rule = { ...edited, enabled: (saved ?? draft).enabled };
    const dropExcluded = dropsExcluded && excludedWaiting > 0;
    void saving.run(async () => {
      refuseKindless(edited);
      await (saved
        ? call('rules.update', { rule, order, dropExcluded, expected })
        : call('rules.create', { rule, order, dropExcluded }));
      edit.end();
      leave();
    });
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    save(base);
  }

  function cancel(): void {
    edit.end();
    navigate('/rules');
    if (edit.isChanged) {
      const undo = async (): Promise<void> => {
        keepDraft(draftKey, { draft, base });
        navigate(`/rules/${draftKey}`);
      };
      showToast({ text: say('changesDiscarded'), undo });
    }
  }

  function startAgain(): void {
    edit.reset();
    saving.reset();
  }

  const actions = saved && (
    <IconButton icon="trash" label={say('deleteRule')} onClick={() => deleteRule(saved)} />
  );
  return (
    <Screen title={say(saved ? 'editRule' : 'newRule')} back="/rules" actions={actions}>
      <form class="form" onSubmit={onSubmit}>
        {edit.isResumed && (
          <Banner tone="note">
            <p>{say('draftResumed')}</p>
            <Button onClick={startAgain}>{say('discardDraft')}</Button>
          </Banner>
        )}
        {!saved && !draft.enabled && <Banner tone="note">{say('copyIsOff')}</Banner>}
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
            {!isNever(draft) && <HoursSection draft={draft} change={change} />}
            <ScheduleSection draft={draft} change={change} />
            <AccountsSection draft={draft} change={change} />
            {list.length > 1 && (
              <OrderSection
                {...{ draft, change, list }}
                preview={(!preview.problem && preview.value) || undefined}
                onLift={setBelowId}
              />
            )}
          </div>
          <RulePreview draft={draft} {...preview} />
        </div>
        {saving.problem?.code === 'RULE_CHANGED' ? (
          <Banner tone="warning" isAnswer>
            <p>{say('ruleChangedElsewhere', saved ? sentenceOf(saved) : '')}</p>
            <div class="buttons">
              <Button onClick={() => save(saved)}>{say('saveMine')}</Button>
              <Button onClick={startAgain}>{say('takeTheirs')}</Button>
            </div>
          </Banner>
        ) : (
          <ProblemBanner problem={saving.problem} isAnswer />
        )}
        <div class="form-foot">
          {excludedWaiting > 0 && (
            <Checkbox
              label={say('dropExcluded', excludedWaiting)}
              isOn={dropsExcluded}
              onChange={setDropsExcluded}
            />
          )}
          <Button onClick={cancel}>{say('cancel')}</Button>
          <Button kind="primary" isBusy={saving.isRunning}>
            {say('saveRule')}
          </Button>
        </div>
      </form>
    </Screen>
  );
}

/** A browser checks the text fields before it submits a form, but not a row of buttons. */
function refuseKindless({ filters }: Rule): void {
  if (filters.some(({ field, query }) => field === 'kind' && query.length === 0)) {
    throw new RulieError('INVALID_RULE', say('noKindChosen'), {
      remedy: say('noKindChosenRemedy'),
    });
  }
}
