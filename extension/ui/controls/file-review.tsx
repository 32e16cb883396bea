import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Warnings } from '../../../native-host/api/words.ts';
import { decodeSavedText } from '../../../native-host/base/saved-text.ts';
import { MOST_FILE_BYTES } from '../../../native-host/rules/files/rules-export.ts';
import { say, translateWarnings } from '../../words.ts';
import { useTask } from '../state/task.ts';
import { Banner, ProblemBanner } from './banner.tsx';
import { Field } from './field.tsx';
import { Loading } from './screen.tsx';

interface FileReviewProps<Review> {
  hint: string;
  /** A file that is plainly too large is not read. The host checks the exact limit on the text. */
  tooLarge: () => Error;
  review: (text: string) => Promise<Review>;
  children: (text: string, review: Review) => JSX.Element;
}

/** Has the user choose a file, and shows what the host makes of it before anything is saved. */
export function FileReview<Review extends Warnings>(props: FileReviewProps<Review>): JSX.Element {
  const [chosen, setChosen] = useState<{ text: string; review: Review; warnings: string[] }>();
  const reading = useTask();

  async function read(file: File): Promise<void> {
    if (file.size > MOST_FILE_BYTES) {
      throw props.tooLarge();
    }
    const { text, isGuessed } = await decodeSavedText(new Uint8Array(await file.arrayBuffer()));
    const review = await props.review(text);
    const guess = isGuessed ? [say('guessedCharset')] : [];
    setChosen({ text, review, warnings: [...guess, ...translateWarnings(review)] });
  }

  function choose(file: File | undefined): void {
    setChosen(undefined);
    if (file) {
      void reading.run(() => read(file));
    }
  }

  return (
    <>
      <div class="section">
        <Field label={say('importFile')} hint={props.hint}>
          {(links) => (
            <input
              {...links}
              type="file"
              onChange={(event) => choose(event.currentTarget.files?.[0])}
            />
          )}
        </Field>
      </div>
      <ProblemBanner problem={reading.problem} isOfFile />
      {reading.isRunning && <Loading />}
      {chosen?.warnings.map((warning) => (
        <Banner key={warning} tone="note">
          {warning}
        </Banner>
      ))}
      {chosen && props.children(chosen.text, chosen.review)}
    </>
  );
}
