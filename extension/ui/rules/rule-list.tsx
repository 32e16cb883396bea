import type { JSX } from 'preact';
import type { Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { Switch } from '../controls/switch.tsx';
import { sentenceOf } from '../phrasing.ts';
import { rules } from '../state/data.ts';
import { navigate } from '../state/route.ts';
import { findKeptDraft } from './kept-drafts.ts';
import {
  deleteRule,
  downloadRules,
  duplicateRule,
  openImport,
  switchRule,
} from './rule-actions.ts';
import { RuleWarnings } from './rule-warnings.tsx';
import { RulesReplay } from './rules-replay.tsx';

const CHOICES = [
  { label: say('proposeRules'), onChoose: () => navigate('/proposal') },
  { label: say('importRules'), onChoose: openImport },
  { label: say('exportRules'), onChoose: downloadRules },
];

export function RuleList(): JSX.Element {
  const add = (
    <Button kind="primary" icon="plus" href="#/rules/new">
      {say('newRule')}
    </Button>
  );
  return (
    <Screen
      title={say('rules')}
      actions={
        <>
          <Menu icon="more" label={say('moreFor', say('rules'))} choices={CHOICES} />
          {Boolean(rules.value.value?.length) && add}
        </>
      }
    >
      {findKeptDraft('new') && (
        <Banner tone="note">
          <p>{say('hasUnsavedRule')}</p>
          <a href="#/rules/new">{say('continueRule')}</a>
        </Banner>
      )}
      {whenLoaded(rules.value, (all) =>
        all.length === 0 ? (
          <Empty icon="rule" title={say('noRules')} text={say('noRulesText')}>
            {add}
            <Button kind="quiet" href="#/proposal">
              {say('proposeRules')}
            </Button>
            <Button kind="quiet" onClick={openImport}>
              {say('bringFilters')}
            </Button>
          </Empty>
        ) : (
          <>
            <ul class="list">
              {all.map((rule) => (
                <RuleRow key={rule.id} rule={rule} />
              ))}
            </ul>
            <RulesReplay />
          </>
        ),
      )}
    </Screen>
  );
}

function RuleRow({ rule }: { rule: Rule }): JSX.Element {
  const choices = [
    { label: say('duplicate'), onChoose: () => duplicateRule(rule) },
    { label: say('delete'), onChoose: () => deleteRule(rule) },
  ];
  return (
    <li class="rule">
      <div class={rule.enabled ? 'row' : 'row off'}>
        <a class="row-main" href={`#/rules/${rule.id}`}>
          <bdi class="row-title">{rule.name}</bdi>
          <span class="row-text wraps">{sentenceOf(rule)}</span>
          {findKeptDraft(rule.id) && <span class="row-warning">{say('hasUnsavedChanges')}</span>}
        </a>
        <Menu icon="more" label={say('moreFor', rule.name)} choices={choices} />
        <Switch label={rule.name} isOn={rule.enabled} onChange={(isOn) => switchRule(rule, isOn)} />
      </div>
      <RuleWarnings ruleId={rule.id} />
    </li>
  );
}
