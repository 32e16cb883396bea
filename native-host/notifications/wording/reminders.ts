import type { Notification } from '../../api/notification.ts';
import { countOf, displayLine } from '../../base/display-text.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import { MAILS_NAMED } from './named-mails.ts';

export function namesOfOthers({ others }: StoredReminder): string {
  return others.map(({ name, address }) => name || address).join(', ');
}

export function wordReminders(
  reminders: StoredReminder[],
  { hideSubjects }: { hideSubjects: boolean },
): Pick<Notification, 'title' | 'message' | 'count'> {
  const count = reminders.length;
  const named = reminders.slice(0, MAILS_NAMED).map((each) => ({
    title: headingOf(each),
    message: hideSubjects ? '' : displayLine(each.subject, 160) || '(no subject)',
  }));
  if (count === 1 && named[0]) {
    return { ...named[0], count };
  }
  const lines = named.map(({ title, message }) => (message ? `${title}: ${message}` : title));
  const rest = count > lines.length ? [`and ${count - lines.length} more`] : [];
  return { title: countOf(count, 'reminder'), message: [...lines, ...rest].join('\n'), count };
}

function headingOf(reminder: StoredReminder): string {
  const names = displayLine(namesOfOthers(reminder), 80);
  if (reminder.kind === 'toAnswer') {
    return `You have not answered ${names}`;
  }
  return names ? `No reply from ${names}` : 'No reply yet';
}
