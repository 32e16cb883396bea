import type { JSX } from 'preact';
import type { Activity } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { AUTHORS, type Author } from '../../../native-host/rules/mail.ts';
import { say } from '../../words.ts';
import { Menu } from '../controls/menu.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

/** Who Rulie takes to have written a mail and why, with a menu that corrects its sender for good. */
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

  const choices = AUTHORS.filter((kind) => kind !== current).map((kind) => ({
    label: say(`takeAs_${kind}`),
    onChoose: () => correct(kind),
  }));
  return (
    <div class="author">
      <span>{current ? `${say(`takenAs_${current}`)} ${sign}` : sign}</span>
      {address && (
        <Menu label={say('correctSender')} text={say('correctSender')} choices={choices} />
      )}
    </div>
  );
}
