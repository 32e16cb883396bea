import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { IconButton } from './button.tsx';
import { attempt, showToast } from './toast.tsx';

/** Shows text for the user to copy into a terminal or another site. */
export function Command({ text }: { text: string }): JSX.Element {
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text);
    showToast({ text: say('copied') });
  }
  return (
    <div class="command">
      <code>{text}</code>
      <IconButton icon="copy" label={say('copy', text)} onClick={() => attempt(copy)} />
    </div>
  );
}
