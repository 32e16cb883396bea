import { displayLine } from '../../base/display-text.ts';
import type { Notice } from '../../store/message-store.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import { joined, phrase, type Words } from '../../words/words.ts';
import { MAILS_NAMED } from './named-mails.ts';

export function namesOfOthers({ others }: StoredReminder): string {
  return others.map(({ name, address }) => name || address).join(', ');
}

export function wordReminders(
  reminders: StoredReminder[],
  { hideSubjects }: { hideSubjects: boolean },
): Notice {
  const count = reminders.length;
  const named = reminders.slice(0, MAILS_NAMED).map((each) => ({
    title: headingOf(each),
    message: hideSubjects ? '' : displayLine(each.subject, 160) || phrase('noSubject'),
  }));
  if (count === 1 && named[0]) {
    return { ...named[0], count };
  }
  const lines = named.map(({ title, message }) =>
    message ? phrase('labelled', title, message) : title,
  );
  const rest = count > lines.length ? [phrase('andMore', count - lines.length)] : [];
  return {
    title: phrase('remindersTitle', count),
    message: joined([...lines, ...rest], '\n'),
    count,
  };
}

function headingOf(reminder: StoredReminder): Words {
  const names = displayLine(namesOfOthers(reminder), 80);
  if (reminder.kind === 'toAnswer') {
    return phrase('reminder_toAnswer', names);
  }
  return names ? phrase('reminder_noReplyFrom', names) : phrase('reminder_noReply');
}
