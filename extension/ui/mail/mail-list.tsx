import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { say } from '../../words.ts';
import { useRowFocus } from './row-focus.ts';
import { type ListedMail, ThreadRow } from './thread-row.tsx';

/** Mail with its actions, a row for each thread. */
export function MailList({ mails }: { mails: ListedMail[] }): JSX.Element {
  const list = useRef<HTMLUListElement>(null);
  useRowFocus(list);
  // A mail that has been dealt with does not hide one of its thread that has not.
  const threads = Map.groupBy(mails, ({ mail, state = 'unread' }) =>
    state === 'unread' ? mail.thread : mail.id,
  );
  const keyOf = (some: ListedMail[]): string => some.at(-1)?.mail.id ?? '';
  return (
    <div class="mail-list">
      <ul ref={list} class="list">
        {[...threads.values()]
          .map((some) => some.toSorted((a, b) => b.mail.arrivedAt - a.mail.arrivedAt))
          .map((some) => (
            <ThreadRow key={keyOf(some)} mails={some} />
          ))}
      </ul>
      <p class="hint keys">{say('listKeys')}</p>
    </div>
  );
}
