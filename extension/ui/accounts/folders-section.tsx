import type { JSX } from 'preact';
import type { Result } from '../../../native-host/api/methods.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { providerIn, type SectionProps } from './account-draft.ts';

interface FoldersProps extends SectionProps {
  /** What the last test found on the server. */
  probe: Result<'accounts.test'> | undefined;
  /** The folders watched now. They stay in the list when they are unticked. */
  watched: string[];
  isWatchingAll: boolean;
  onList: () => void;
}

export function FoldersSection({
  draft,
  change,
  probe,
  watched,
  isWatchingAll,
  onList,
}: FoldersProps): JSX.Element {
  const folders = [...new Set(['INBOX', ...(probe?.folders ?? []), ...watched, ...draft.folders])];
  const isGmail = probe?.isGmail ?? (providerIn(draft)?.id === 'gmail' || draft.primaryOnly);
  const incoming = probe?.incoming ?? (isWatchingAll ? watched : []);
  const nameOf = (folder: string): string => (folder === 'INBOX' ? say('inbox') : folder);
  const canList = draft.method === 'password' || watched.length > 0;
  return (
    <fieldset class="section">
      <legend>{say('folders')}</legend>
      <Checkbox
        label={say('allFolders')}
        isOn={draft.allFolders}
        onChange={(allFolders) => change({ allFolders })}
      />
      {draft.allFolders ? (
        <p class="hint">
          {say('allFoldersHint')}{' '}
          {incoming.length > 1 && say('allFoldersNow', listed(incoming.map(nameOf), 'and'))}
        </p>
      ) : (
        <>
          <div class="choices">
            {folders.map((folder) => (
              <Checkbox
                key={folder}
                label={nameOf(folder)}
                isOn={draft.folders.includes(folder)}
                onChange={(isOn) => change({ folders: toggled(draft.folders, folder, isOn) })}
              />
            ))}
          </div>
          {!probe && canList && (
            <div class="buttons">
              <Button kind="quiet" icon="plus" onClick={onList}>
                {say('listFolders')}
              </Button>
            </div>
          )}
          {!canList && <p class="hint">{say('foldersLater')}</p>}
        </>
      )}
      {isGmail && (
        <Checkbox
          label={say('primaryOnly')}
          isOn={draft.primaryOnly}
          onChange={(primaryOnly) => change({ primaryOnly })}
        />
      )}
    </fieldset>
  );
}
