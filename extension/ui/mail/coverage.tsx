import type { JSX } from 'preact';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say } from '../../words.ts';
import { accounts, status } from '../state/data.ts';
import { formatMoment } from '../times.ts';
import { namesOf } from './headline.tsx';

/** When Rulie has not been watching, and when it will not be. */
export function Coverage(): JSX.Element | null {
  const current = status.value.value;
  if (!current) {
    return null;
  }
  const { gap, presenters } = current;
  const all = (accounts.value.value ?? []).filter(({ enabled }) => enabled);
  const missed = all.filter(({ id }) => gap?.accountIds.includes(id));
  const words = missed.length === all.length ? 'gapOfAll' : 'gapOfSome';
  return (
    <div class="coverage hint">
      {gap && missed.length > 0 && (
        <p>{say(words, formatMoment(gap.from), formatMoment(gap.to), namesOf(missed))}</p>
      )}
      {!presenters.includes('desktop') && (
        <p>
          {`${say('onlyWhileOpen')} `}
          <a href={`#${ROUTES.settings}`}>{say('onlyWhileOpenChange')}</a>
        </p>
      )}
    </div>
  );
}
