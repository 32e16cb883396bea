import type { JSX } from 'preact';
import { oversizeFile } from '../../../native-host/rules/files/rules-export.ts';
import { locale, say } from '../../words.ts';
import { FileReview } from '../controls/file-review.tsx';
import { Screen } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { ImportForm } from './import-form.tsx';

export function ImportScreen(): JSX.Element {
  return (
    <Screen title={say('importRules')} back="/rules">
      <FileReview
        hint={say('importHint')}
        tooLarge={oversizeFile}
        review={(text) => call('rules.review', { text, language: locale.value.language })}
      >
        {(text, review) => <ImportForm text={text} review={review} />}
      </FileReview>
    </Screen>
  );
}
