import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Rule } from '../../../native-host/rules/model.ts';
import { passesMailOn } from '../../../native-host/rules/order.ts';
import { say } from '../../words.ts';
import { DragHandle } from '../controls/drag-handle.tsx';
import { Menu } from '../controls/menu.tsx';
import { Switch } from '../controls/switch.tsx';
import { attempt } from '../controls/toast.tsx';
import { findKeptDraft } from './kept-drafts.ts';
import { deleteRule, duplicateRule, moveRule, switchRule } from './rule-actions.ts';
import { sentenceOf } from './rule-sentence.ts';
import { RuleWarnings } from './rule-warnings.tsx';

type Move = (indexFor: (index: number) => number) => void;

/** The rules in the order in which they get a mail. */
export function OrderedRules({ all }: { all: Rule[] }): JSX.Element {
  const [announcement, setAnnouncement] = useState('');

  function moverOf({ id, name }: Rule): Move {
    return (indexFor) =>
      attempt(async () => {
        const index = await moveRule(id, indexFor);
        setAnnouncement(say('movedTo', name, index + 1, all.length));
      });
  }

  return (
    <>
      {all.length > 1 && <p class="hint">{say('firstDecides')}</p>}
      <ol class="list">
        {all.map((rule, index) => (
          <RuleRow key={rule.id} {...{ rule, index, all }} onMove={moverOf(rule)} />
        ))}
      </ol>
      <p class="unseen" aria-live="polite">
        {announcement}
      </p>
    </>
  );
}

function RuleRow(props: { rule: Rule; index: number; all: Rule[]; onMove: Move }): JSX.Element {
  const { rule, index, all, onMove } = props;
  // Fallback rules come last, and change places only among themselves.
  const moveBy = (step: number, label: string) =>
    all[index + step] && Boolean(all[index + step]?.fallback) === Boolean(rule.fallback)
      ? [{ label, onChoose: () => onMove((from) => from + step) }]
      : [];
  const choices = [
    ...moveBy(-1, say('moveUp')),
    ...moveBy(1, say('moveDown')),
    { label: say('duplicate'), onChoose: () => duplicateRule(rule) },
    { label: say('delete'), onChoose: () => deleteRule(rule) },
  ];
  return (
    <li class="rule">
      <div class={rule.enabled ? 'row' : 'row off'}>
        {all.length > 1 && (
          <DragHandle label={say('moveRule', rule.name)} index={index} onMove={onMove} />
        )}
        <a class="row-main" href={`#/rules/${rule.id}`}>
          <bdi class="row-title">{rule.name}</bdi>
          <span class="row-text wraps">{sentenceOf(rule)}</span>
          {rule.enabled && passesMailOn(rule, all) && (
            <span class="row-text">{say('passesOn')}</span>
          )}
          {findKeptDraft(rule.id) && <span class="row-warning">{say('hasUnsavedChanges')}</span>}
        </a>
        <Menu icon="more" label={say('moreFor', rule.name)} choices={choices} />
        <Switch label={rule.name} isOn={rule.enabled} onChange={(isOn) => switchRule(rule, isOn)} />
      </div>
      <RuleWarnings rule={rule} />
    </li>
  );
}
