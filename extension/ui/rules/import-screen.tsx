import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { RulieError } from '../../../native-host/api/errors.ts';
import type { ImportReview } from '../../../native-host/api/imports.ts';
import { LIMITS } from '../../../native-host/api/limits.ts';
import { decodeUnicode } from '../../../native-host/api/saved-text.ts';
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
        const text = await textOf(file);
        setChosen({ text, review: await call('rules.review', { text }) });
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

/** UTF-16 takes twice the bytes. The host holds the text to the exact limit. */
async function textOf(file: File): Promise<string> {
  if (file.size > 2 * LIMITS.rulesFileBytes + 2) {
    throw new RulieError('LIMIT_EXCEEDED', say('fileTooLarge', LIMITS.rulesFileBytes / 2 ** 20));
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  return decodeUnicode(bytes) ?? new TextDecoder('windows-1252').decode(bytes);
}
