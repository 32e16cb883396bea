import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Checkbox, toggled } from '../controls/switch.tsx';
import type { SectionProps } from './account-draft.ts';

interface FoldersProps extends SectionProps {
  /** Those on the server, once a test has listed them. */
  listed: string[] | undefined;
  /** Those watched now, which stay on offer when unticked. */
  watched: string[];
}

export function FoldersSection({ draft, change, listed, watched }: FoldersProps): JSX.Element {
  const folders = [...new Set(['INBOX', ...(listed ?? []), ...watched, ...draft.folders])];
  return (
    <fieldset class="section">
      <legend>{say('folders')}</legend>
      <div class="choices">
        {folders.map((folder) => (
          <Checkbox
            key={folder}
            label={folder === 'INBOX' ? say('inbox') : folder}
            isOn={draft.folders.includes(folder)}
            onChange={(isOn) => change({ folders: toggled(draft.folders, folder, isOn) })}
          />
        ))}
      </div>
      {!listed && <p class="hint">{say('foldersHint')}</p>}
    </fieldset>
  );
}
