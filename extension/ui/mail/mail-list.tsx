import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { say } from '../../words.ts';
import { useRowFocus } from './row-focus.ts';
import { type ListedThread, ThreadRow } from './thread-row.tsx';
import { UndoButton } from './undo-button.tsx';

/** Lists through whose rows the keys move, with the undo of the last action below them. */
export function MailLists({ children }: { children: ComponentChildren }): JSX.Element {
  const lists = useRef<HTMLDivElement>(null);
  useRowFocus(lists);
  return (
    <div ref={lists} class="mail-lists">
      {children}
      <p class="hint keys">{say('listKeys')}</p>
      <UndoButton />
    </div>
  );
}

export function ThreadList({
  threads,
  isNested,
}: {
  threads: ListedThread[];
  isNested?: boolean;
}): JSX.Element {
  return (
    <ul class={isNested ? 'sublist' : 'list'}>
      {threads.map((thread) => (
        <ThreadRow key={thread.ids.at(-1)} thread={thread} />
      ))}
    </ul>
  );
}
