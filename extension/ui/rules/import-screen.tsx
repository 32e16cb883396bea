import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportReview } from '../../../native-host/api/imports.ts';
import { decodeSavedText } from '../../../native-host/base/saved-text.ts';
import { MOST_FILE_BYTES, oversizeFile } from '../../../native-host/rules/files/rules-export.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Field } from '../controls/field.tsx';
import { Loading, Screen } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import { ImportForm } from './import-form.tsx';

export function ImportScreen(): JSX.Element {
  const [chosen, setChosen] = useState<{ text: string; review: ImportReview }>();
  const reading = useTask();

  function read(file: File | undefined): void {
    setChosen(undefined);
    if (file) {
      void reading.run(async () => {
        const { text, isGuessed } = await decodeSavedText(await bytesOf(file));
        const review = await call('rules.review', { text });
        const guess = isGuessed ? [say('guessedCharset')] : [];
        setChosen({ text, review: { ...review, warnings: [...guess, ...review.warnings] } });
      });
    }
  }

  return (
    <Screen title={say('importRules')} back="/rules">
      <div class="section">
        <Field label={say('importFile')} hint={say('importHint')}>
          {(links) => (
            <input
              {...links}
              type="file"
              onChange={(event) => read(event.currentTarget.files?.[0])}
            />
          )}
        </Field>
      </div>
      <ProblemBanner problem={reading.problem} />
      {reading.isRunning && <Loading />}
      {chosen && <ImportForm {...chosen} />}
    </Screen>
  );
}

/** A file that is plainly too large is not read. The host checks the exact limit on the text. */
async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST_FILE_BYTES) {
    throw oversizeFile();
  }
  return new Uint8Array(await file.arrayBuffer());
}
