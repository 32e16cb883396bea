import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { RestoreReport } from '../../../native-host/api/backup.ts';
import { RulieError } from '../../../native-host/base/errors.ts';
import { decodeSavedText } from '../../../native-host/base/saved-text.ts';
import { MOST_FILE_BYTES } from '../../../native-host/rules/files/rules-export.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { downloadJson } from '../controls/download.ts';
import { call, tellBackground } from '../state/host.ts';
import { IS_POPUP } from '../state/surface.ts';
import { useTask } from '../state/task.ts';

export function BackupSection(): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const [report, setReport] = useState<RestoreReport>();
  const task = useTask();

  function save(): Promise<void> {
    return task.run(async () =>
      downloadJson('rulie-backup.json', (await call('backup.write', {})).text),
    );
  }

  function restore(input: HTMLInputElement): void {
    const [file] = input.files ?? [];
    setReport(undefined);
    if (file) {
      void task.run(async () => setReport(await restoreFrom(file)));
    }
    input.value = '';
  }

  // The popup sends the user to the full page, because a file picker would close the popup.
  const choose = (): void =>
    IS_POPUP ? tellBackground({ openRoute: '/settings' }) : picker.current?.click();
  return (
    <fieldset class="section">
      <legend>{say('backup')}</legend>
      <p class="hint">{say('backupText')}</p>
      <div class="buttons">
        <Button onClick={save}>{say('saveBackup')}</Button>
        <Button onClick={choose}>{say('restoreBackup')}</Button>
        <input ref={picker} type="file" hidden onChange={(event) => restore(event.currentTarget)} />
      </div>
      <ProblemBanner problem={task.problem} isAnswer />
      {report && (
        <Banner tone="success" isAnswer>
          <p>{say('restored')}</p>
          {report.accounts.length > 0 && (
            <a href="#/accounts">{say('restoredAccounts', report.accounts.join(', '))}</a>
          )}
          {report.destinations.length > 0 && (
            <p>{say('restoredDestinations', report.destinations.join(', '))}</p>
          )}
          {report.warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Banner>
      )}
    </fieldset>
  );
}

async function restoreFrom(file: File): Promise<RestoreReport> {
  if (file.size > MOST_FILE_BYTES) {
    throw new RulieError('BAD_FILE', say('notABackup'), { remedy: say('notABackupRemedy') });
  }
  const { text, isGuessed } = await decodeSavedText(new Uint8Array(await file.arrayBuffer()));
  const report = await call('backup.restore', { text });
  const guess = isGuessed ? [say('guessedCharset')] : [];
  return { ...report, warnings: [...guess, ...report.warnings] };
}
