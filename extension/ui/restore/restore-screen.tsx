import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RestoreReport } from '../../../native-host/api/backup.ts';
import { RulieError } from '../../../native-host/base/errors.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say, translateWarnings } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { FileReview } from '../controls/file-review.tsx';
import { Screen } from '../controls/screen.tsx';
import { attempt } from '../controls/toast.tsx';
import { revert } from '../rules/revisions.tsx';
import { accounts } from '../state/data.ts';
import { call } from '../state/host.ts';
import { RestoreForm } from './restore-form.tsx';

export function RestoreScreen(): JSX.Element {
  const [report, setReport] = useState<RestoreReport>();
  const back = accounts.value.value?.length ? '/settings' : '/welcome';
  return (
    <Screen title={say('restoreBackup')} back={back}>
      {report ? (
        <Restored report={report} onUndone={() => setReport(undefined)} />
      ) : (
        <FileReview
          hint={say('restoreHint')}
          tooLarge={notABackup}
          review={(text) => call('backup.review', { text })}
        >
          {(text, review) => <RestoreForm {...{ text, review, back }} onRestored={setReport} />}
        </FileReview>
      )}
    </Screen>
  );
}

function Restored(props: { report: RestoreReport; onUndone: () => void }): JSX.Element {
  const { accounts: added, destinations, revisionId } = props.report;
  const undo = (id: number): Promise<void> => attempt(() => revert(id).then(props.onUndone));
  return (
    <>
      <Banner tone="success" isAnswer>
        <p>{say(revisionId === undefined ? 'allThere' : 'restored')}</p>
        {added.length > 0 && (
          <a href="#/accounts">{say('restoredAccounts', listed(added, 'and'))}</a>
        )}
        {destinations.length > 0 && (
          <p>{say('restoredDestinations', listed(destinations, 'and'))}</p>
        )}
        {translateWarnings(props.report).map((warning) => (
          <p key={warning}>{warning}</p>
        ))}
      </Banner>
      <div class="buttons">
        <Button kind="primary" href={added.length > 0 ? '#/accounts' : '#/rules'}>
          {say('continue')}
        </Button>
        {revisionId !== undefined && (
          <Button kind="quiet" icon="undo" onClick={() => undo(revisionId)}>
            {say('revert_restore')}
          </Button>
        )}
      </div>
    </>
  );
}

function notABackup(): RulieError {
  return new RulieError('BAD_FILE', say('notABackup'), { remedy: say('notABackupRemedy') });
}
