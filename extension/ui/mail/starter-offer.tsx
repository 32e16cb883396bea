import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { findFormerStarters } from '../../../native-host/rules/files/former-starters.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { rules } from '../state/data.ts';
import { openInFullPage } from '../state/full-page.ts';

const KEY = 'hasDeclinedStarters';
const hasDeclined = signal(localStorage.getItem(KEY) !== null);

/** For someone whose rules still ring for every person's mail. */
export function StarterOffer(): JSX.Element | null {
  if (hasDeclined.value || findFormerStarters(rules.value.value ?? []).size === 0) {
    return null;
  }
  return (
    <Banner tone="note">
      <p>{say('starterOffer')}</p>
      <div class="buttons">
        <Button onClick={() => openInFullPage('/proposal')}>{say('compareWeeks')}</Button>
        <Button kind="quiet" onClick={decline}>
          {say('noThanks')}
        </Button>
      </div>
    </Banner>
  );
}

function decline(): void {
  localStorage.setItem(KEY, 'true');
  hasDeclined.value = true;
}
