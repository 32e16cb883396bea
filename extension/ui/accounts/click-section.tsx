import type { JSX } from 'preact';
import {
  HOSTED_WEBMAILS,
  joinWebmail,
  NAMED_WEBMAILS,
  needsAddress,
  splitWebmail,
} from '../../../native-host/api/webmail.ts';
import { say, sayEach, type WordKey } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { Select } from '../controls/select.tsx';
import type { SectionProps } from './account-draft.ts';

const KINDS = [...NAMED_WEBMAILS, ...HOSTED_WEBMAILS, 'template'];

export function ClickSection({ draft, change }: SectionProps): JSX.Element {
  const { kind, address } = splitWebmail(draft.webmail ?? 'reader');
  const isTemplate = kind === 'template';
  return (
    <fieldset class="section">
      <legend>{say('clickOpens')}</legend>
      <Select
        label={say('clickOpens')}
        value={kind}
        options={sayEach(KINDS, (each) => `webmail_${each.replace('-', '_')}` as WordKey)}
        onChange={(chosen) => change({ webmail: joinWebmail({ kind: chosen, address: '' }) })}
      />
      {needsAddress(kind) && (
        <TextField
          label={say(isTemplate ? 'link' : 'webmailAddress')}
          hint={isTemplate && say('linkHint')}
          placeholder={`https://mail.example.org/${isTemplate ? '?folder={folder}&uid={uid}' : ''}`}
          required
          value={address}
          onInput={(typed) => change({ webmail: joinWebmail({ kind, address: typed }) })}
        />
      )}
    </fieldset>
  );
}
