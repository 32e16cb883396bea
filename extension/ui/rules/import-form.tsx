import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportReview, LeftOut } from '../../../native-host/api/imports.ts';
import { describeSelection } from '../../../native-host/rules/wording/wording.ts';
import { locale, say, translate, translateOr } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { rules } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useWayOut } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { showRevised } from './revisions.tsx';
import { sentenceOf } from './rule-sentence.ts';

type Found = ImportReview['rules'][number];

/** What a file would add, for the user to look over first. */
export function ImportForm({ text, review }: { text: string; review: ImportReview }): JSX.Element {
  const leave = useWayOut('/rules');
  const isOwn = review.format === 'rulie';
  const hiding = review.rules.filter(({ canExclude }) => canExclude);
  const others = review.rules.filter(({ canExclude }) => !canExclude);
  const [asExcludes, setAsExcludes] = useState(
    hiding.filter((each) => each.shouldExclude && !each.isKnown).map(({ rule }) => rule.id),
  );
  const saving = useTask();

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      const request = {
        text,
        asExcludes,
        stop: true,
        undoable: true,
        language: locale.value.language,
      };
      const { added, replaced, revisionId } = await call('rules.import', request);
      leave();
      const hasChanged = added + replaced > 0;
      showRevised(hasChanged ? say('imported', added, replaced) : say('allThere'), revisionId);
    });
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <p>{say(isOwn ? 'foundRules' : 'foundFilters', review.rules.length)}</p>
      {review.leftOut.length > 0 && <LeftOutList leftOut={review.leftOut} />}
      {hiding.length > 0 && (
        <section class="review" aria-label={say('hidingFilters')}>
          <h2>{say('hidingFilters')}</h2>
          <p class="hint">{say('hidingFiltersText')}</p>
          <ul class="list">
            {hiding.map(({ rule, isKnown, shouldExclude }) => (
              <li key={rule.id} class="row import">
                <div class="row-main">
                  <Checkbox
                    label={rule.name}
                    isOn={asExcludes.includes(rule.id)}
                    onChange={(isOn) => setAsExcludes(toggled(asExcludes, rule.id, isOn))}
                  />
                  <span class="row-text wraps">{sentenceOf(rule)}</span>
                  {!shouldExclude && <span class="row-warning">{say('notAdvised')}</span>}
                </div>
                {isKnown && <span class="tag">{say('effect_unchanged')}</span>}
              </li>
            ))}
          </ul>
        </section>
      )}
      {others.length > 0 && (
        <section class="review" aria-label={say(isOwn ? 'rules' : 'sortingFilters')}>
          {!isOwn && <h2>{say('sortingFilters')}</h2>}
          {!isOwn && <p class="hint">{say('sortingFiltersText')}</p>}
          <ul class="list">
            {others.map((found, index) => (
              <FoundRule key={index} found={found} isOwn={isOwn} />
            ))}
          </ul>
        </section>
      )}
      <ProblemBanner problem={saving.problem} isAnswer />
      <div class="form-foot">
        <Button href="#/rules">{say('cancel')}</Button>
        <Button kind="primary" isBusy={saving.isRunning}>
          {say('import')}
        </Button>
      </div>
    </form>
  );
}

function FoundRule({ found, isOwn }: { found: Found; isOwn: boolean }): JSX.Element {
  const { rule, effect } = found;
  const former = effect === 'replaced' && rules.value.value?.find(({ id }) => id === rule.id);
  return (
    <li class="row import">
      <div class="row-main">
        <bdi class="row-title">{rule.name}</bdi>
        <span class="row-text wraps">
          {isOwn ? sentenceOf(rule) : translate(describeSelection(rule))}
        </span>
        {former && <span class="row-text wraps">{say('inPlaceOf', sentenceOf(former))}</span>}
      </div>
      {effect !== 'added' && (
        <span class="tag">{say(former ? 'replacesRule' : 'effect_unchanged')}</span>
      )}
    </li>
  );
}

function LeftOutList({ leftOut }: { leftOut: LeftOut[] }): JSX.Element {
  return (
    <Banner tone="warning">
      <strong>{say('leftOut', leftOut.length)}</strong>
      {leftOut.map(({ name, source, reason, reasonWords }) => (
        <p key={name + source}>
          {say('leftOutBecause', name, translateOr(reasonWords, reason))} <code>{source}</code>
        </p>
      ))}
    </Banner>
  );
}
