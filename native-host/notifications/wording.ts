import { SNOOZE } from '../api/actions.ts';
import type { MailSummary, Notification } from '../api/notification.ts';
import { countOf, displayLine } from '../base/display-text.ts';
import type { NotificationParts } from './parts.ts';

export const MAILS_NAMED = 3;

type Privacy = { hideSubjects: boolean };
type Words = Pick<Notification, 'title' | 'message'>;

/** The address always shows beside the name, which is the sender's to choose. */
export function wordMail(
  { from, subject }: MailSummary,
  rules: string[],
  { hideSubjects }: Privacy,
): Words {
  const name = from.name === from.address ? '' : displayLine(from.name, 60);
  const sender = [name, displayLine(from.address, 120)].filter(Boolean).join(' · ');
  const subjectLine = hideSubjects ? '' : `${displayLine(subject, 500) || '(no subject)'}\n`;
  return {
    title: sender || 'Unknown sender',
    message: `${subjectLine}${displayLine(rules.join(', '), 200)}`,
  };
}

export function wordSeveral(
  rule: string,
  firstMails: MailSummary[],
  count: number,
  { hideSubjects }: Privacy,
): Words {
  const lines = firstMails.map(({ from, subject }) => {
    const sender = displayLine(from.name || from.address, 60) || 'Unknown sender';
    return hideSubjects ? sender : `${sender}: ${displayLine(subject, 160) || '(no subject)'}`;
  });
  const rest = count > lines.length ? [`and ${count - lines.length} more`] : [];
  return {
    title: `${displayLine(rule, 100)}: ${countOf(count, 'mail')}`,
    message: [...lines, ...rest].join('\n'),
  };
}

/** Empty for a rule that has been deleted. */
export function nameOfRule({ findRule }: NotificationParts, ruleId: string): string {
  return ruleId === SNOOZE.id ? SNOOZE.name : (findRule(ruleId)?.name ?? '');
}
