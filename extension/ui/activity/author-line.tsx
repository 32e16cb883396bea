import type { JSX } from 'preact';
import type { Activity } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { AUTHORS, type Author } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

/**
 * Who Rulie takes to have written a mail and why. A click on another kind corrects its sender for good.
 * The line is there before the kind is known, so that its arrival moves no button under the pointer.
 */
export function AuthorLine({ activity }: { activity: Activity }): JSX.Element {
  const { authorship } = activity;
  const { address } = activity.mail.from;
  const current = authorship?.kind;
  const earlier = authorship?.sign === 'corrected' ? authorship.kind : null;
  const sign = authorship
    ? say(`sign_${authorship.sign}`, displayLine(authorship.detail ?? ''))
    : say('kindUnknown');

  function correct(kind: Author): Promise<void> {
    return attempt(async () => {
      await call('senders.setKind', { address, kind });
      showToast({
        text: say('kindCorrected', displayLine(address), say(`kind_${kind}`)),
        undo: () => call('senders.setKind', { address, kind: earlier }),
      });
    });
  }

  return (
    <div class="author">
      <fieldset class="author-kinds" aria-label={say('senderKind')}>
        {AUTHORS.filter((kind) => address || kind === current).map((kind) => (
          <button
            key={kind}
            type="button"
            aria-pressed={kind === current}
            title={kind === current ? undefined : say('correctKind', say(`kind_${kind}`))}
            onClick={() => kind !== current && correct(kind)}
          >
            {say(`kind_${kind}`)}
          </button>
        ))}
      </fieldset>
      <span>{sign}</span>
    </div>
  );
}
