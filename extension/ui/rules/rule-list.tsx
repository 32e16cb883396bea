import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { StarterOffer } from '../mail/starter-offer.tsx';
import { rules } from '../state/data.ts';
import { navigate } from '../state/route.ts';
import { listUnsavedRules } from './kept-drafts.ts';
import { OrderedRules } from './ordered-rules.tsx';
import { UndoableChanges } from './revisions.tsx';
import { downloadRules, openImport } from './rule-actions.ts';
import { RulesReplay } from './rules-replay.tsx';

export function RuleList(): JSX.Element {
  const choices = [
    { label: say('proposeRules'), onChoose: () => navigate('/proposal') },
    { label: say('importRules'), onChoose: openImport },
    { label: say('exportRules'), onChoose: downloadRules },
  ];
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
          <Menu icon="more" label={say('moreFor', say('rules'))} choices={choices} />
          {Boolean(rules.value.value?.length) && add}
        </>
      }
    >
      {listUnsavedRules().map(({ id, name }) => (
        <Banner key={id} tone="note">
          <p>{name ? say('hasUnsavedNamedRule', name) : say('hasUnsavedRule')}</p>
          <a href={`#/rules/${id}`}>{say('continueRule')}</a>
        </Banner>
      ))}
      <StarterOffer />
      <UndoableChanges />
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
            <OrderedRules all={all} />
            <RulesReplay />
          </>
        ),
      )}
    </Screen>
  );
}
