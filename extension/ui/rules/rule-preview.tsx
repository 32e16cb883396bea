import type { JSX } from 'preact';
import type { Preview } from '../../../native-host/api/insight.ts';
import { say } from '../../words.ts';
import { call } from '../state/host.ts';
import { type Loaded, useLive } from '../state/live.ts';
import { inFormWords } from '../state/problems.ts';
import { Matches } from './matches.tsx';
import { type RuleDraft, ruleOf } from './rule-draft.ts';
import { RuleReplay } from './rule-replay.tsx';

/** What the draft would have done last week, asked anew at every keystroke. */
export function usePreview(draft: RuleDraft, order?: string[]): Loaded<Preview | null> {
  const { filters, ...rest } = ruleOf(draft);
  const rule = {
    ...rest,
    name: say('thisRule'),
    filters: filters.filter(({ query, name }) => query.length > 0 && name !== ''),
  };
  const isBlank =
    draft.filters.some(({ type }) => type === 'include') &&
    !rule.filters.some(({ type }) => type === 'include');
  const load = async (): Promise<Preview | null> =>
    isBlank ? null : call('rules.preview', { rule, order });
  return useLive(['rules', 'notifications', 'texts'], load, JSON.stringify([rule, order, isBlank]));
}

interface PreviewProps extends Loaded<Preview | null> {
  draft: RuleDraft;
}

export function RulePreview({ draft, value, problem }: PreviewProps): JSX.Element {
  const preview = problem ? undefined : value;
  return (
    <div class="preview">
      <section class="section replay" aria-label={say('replayHeading')}>
        <h2>{say('replayHeading')}</h2>
        <RuleReplay rule={draft} preview={preview ?? undefined} />
      </section>
      <section class="section live-matches" aria-label={say('matchingMail')}>
        <h2>
          {say('matchingMail')}
          {preview && (
            <span class="hint">{say('countOfTotal', countSelected(preview), preview.total)}</span>
          )}
        </h2>
        {problem && <p class="row-problem">{say('previewFault', inFormWords(problem).message)}</p>}
        {preview && <Matches preview={preview} />}
        {!preview && !problem && <p class="hint">{say('typeToPreview')}</p>}
      </section>
    </div>
  );
}

function countSelected({ notified, untold, takenBy }: Preview): number {
  const counts = [...Object.values(untold), ...takenBy.map(({ count }) => count)];
  return counts.reduce((sum, count) => sum + count, notified);
}
