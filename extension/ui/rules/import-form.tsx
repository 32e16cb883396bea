import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportReview, LeftOut } from '../../../native-host/api/imports.ts';
import { describeSelection } from '../../../native-host/rules/wording/wording.ts';
import { say, sayCount } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Select, SelectField } from '../controls/select.tsx';
import { toggled } from '../controls/switch.tsx';
import { showToast } from '../controls/toast.tsx';
import { PHRASING } from '../phrasing.ts';
import { rules } from '../state/data.ts';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { useTask } from '../state/task.ts';

/** What a file would add, for the user to look over first. */
export function ImportForm({ text, review }: { text: string; review: ImportReview }): JSX.Element {
  const isOwn = review.format === 'rulie';
  const hiding = review.rules.filter(({ canExclude, isKnown }) => canExclude && !isKnown);
  const [asExcludes, setAsExcludes] = useState(hiding.map(({ rule }) => rule.id));
  const [into, setInto] = useState('');
  const saving = useTask();
  const takers = Object.fromEntries((rules.value.value ?? []).map(({ id, name }) => [id, name]));

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      const { added, replaced } = await call('rules.import', {
        text,
        asExcludes,
        into: into || undefined,
      });
      navigate('/rules');
      showToast({ text: sayCount('imported', added, replaced) });
    });
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <p>{sayCount(isOwn ? 'foundRules' : 'foundFilters', review.rules.length)}</p>
      {review.warnings.map((warning) => (
        <Banner key={warning} tone="note">
          {warning}
        </Banner>
      ))}
      {review.leftOut.length > 0 && <LeftOutList leftOut={review.leftOut} />}
      {review.rules.length > 0 && (
        <ul class="list">
          {review.rules.map((found) => (
            <li key={found.rule.id} class="row import">
              <div class="row-main">
                <bdi class="row-title">{found.rule.name}</bdi>
                <span class="row-text wraps">{describeSelection(found.rule, PHRASING)}</span>
              </div>
              {found.isKnown && (
                <span class="tag">{say(isOwn ? 'replacesRule' : 'alreadyImported')}</span>
              )}
              {hiding.includes(found) && (
                <Select
                  label={say('importAs', found.rule.name)}
                  value={asExcludes.includes(found.rule.id) ? 'exclude' : 'rule'}
                  options={{ exclude: say('asExclude'), rule: say('asRule') }}
                  onChange={(how) =>
                    setAsExcludes(toggled(asExcludes, found.rule.id, how === 'exclude'))
                  }
                />
              )}
            </li>
          ))}
        </ul>
      )}
      {asExcludes.length > 0 && (
        <SelectField
          label={say('excludesGoTo')}
          hint={say('excludesHint')}
          value={into}
          options={{ '': say('allOtherMail'), ...takers }}
          onChange={setInto}
        />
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

function LeftOutList({ leftOut }: { leftOut: LeftOut[] }): JSX.Element {
  return (
    <Banner tone="warning">
      <strong>{sayCount('leftOut', leftOut.length)}</strong>
      {leftOut.map(({ name, source, reason }) => (
        <p key={name + source}>
          {say('leftOutBecause', name, reason)} <code>{source}</code>
        </p>
      ))}
    </Banner>
  );
}
