import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { downloadJson } from '../controls/download.ts';
import { attempt } from '../controls/toast.tsx';
import { openInFullPage } from '../state/full-page.ts';
import { call } from '../state/host.ts';

export function BackupSection(): JSX.Element {
  return (
    <fieldset class="section">
      <legend>{say('backup')}</legend>
      <p class="hint">{say('backupText')}</p>
      <div class="buttons">
        <Button onClick={() => attempt(saveBackup)}>{say('saveBackup')}</Button>
        <Button onClick={() => openInFullPage('/restore')}>{say('restoreBackup')}</Button>
      </div>
    </fieldset>
  );
}

async function saveBackup(): Promise<void> {
  downloadJson('rulie-backup.json', (await call('backup.write', {})).text);
}
