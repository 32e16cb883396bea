import type { JSX } from 'preact';
import { READER } from '../../../native-host/api/webmail.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { Select } from '../controls/select.tsx';
import type { SectionProps } from './account-draft.ts';

export function ClickSection({ draft, change }: SectionProps): JSX.Element {
  const isReader = draft.webmail === READER;
  return (
    <fieldset class="section">
      <legend>{say('clickOpens')}</legend>
      <Select
        label={say('clickOpens')}
        value={isReader ? READER : 'template'}
        options={{ reader: say('webmail_reader'), template: say('webmail_template') }}
        onChange={(kind) => change({ webmail: kind === READER ? READER : '' })}
      />
      {!isReader && (
        <TextField
          label={say('link')}
          hint={say('linkHint')}
          placeholder="https://mail.example.org/?folder={folder}&uid={uid}"
          required
          value={draft.webmail}
          onInput={(webmail) => change({ webmail })}
        />
      )}
    </fieldset>
  );
}
