import { SNOOZE } from '../../api/actions.ts';
import type { MailSummary, Notification } from '../../api/notification.ts';
import { countOf, displayLine, shorten } from '../../base/display-text.ts';
import type { Rule } from '../../rules/model.ts';

export const MAILS_NAMED = 3;

const LONGEST_GIST = 140;

const UNREADABLE = 'The mail is unreadable, so it may not match:';

/** `accounts` has the names of those to mention. */
type Context = { hideSubjects: boolean; accounts: string[] };
type Words = Pick<Notification, 'title' | 'message'>;

/** The address always shows beside the name, which is the sender's to choose. */
export function wordMail(
  mail: MailSummary,
  rules: string[],
  { hideSubjects, accounts }: Context,
): Words {
  const { from, accountName, unreadable } = mail;
  const name = from.name === from.address ? '' : displayLine(from.name, 60);
  const sender = [name, addressOf(mail)].filter(Boolean).join(' · ');
  const subjectLine = hideSubjects ? '' : `${subjectOf(mail, 500)}\n`;
  return {
    title: sender || (unreadable ? `A mail to ${accountName}` : 'Unknown sender'),
    message: `${subjectLine}${unreadable ? `${UNREADABLE}\n` : ''}${lastLine(displayLine(rules.join(', '), 200), accounts)}`,
  };
}

/** A code stands beside the sender's address alone, since anyone can call themselves a bank. */
export function wordWithText(
  words: Words,
  mail: MailSummary,
  { code, gist }: { code: string | undefined; gist: string | null },
): Words {
  const [subject = '', ...rest] = words.message.split('\n');
  return {
    title: code ? `${code} · ${addressOf(mail) || 'Unknown sender'}` : words.title,
    message: gist ? [subject, shorten(gist, LONGEST_GIST), ...rest].join('\n') : words.message,
  };
}

export function wordSeveral(
  rule: string,
  firstMails: MailSummary[],
  count: number,
  { hideSubjects, accounts }: Context,
): Words {
  const lines = firstMails.map((mail) => {
    const { from, unreadable } = mail;
    const sender = displayLine(from.name || from.address, 60) || 'Unknown sender';
    const line = hideSubjects ? sender : `${sender}: ${subjectOf(mail, 160)}`;
    return unreadable ? `${line} (unreadable)` : line;
  });
  const rest = count > lines.length ? `and ${count - lines.length} more` : '';
  return {
    title: `${displayLine(rule, 100)}: ${countOf(count, 'mail')}`,
    message: [...lines, lastLine(rest, accounts)].filter(Boolean).join('\n'),
  };
}

function lastLine(start: string, accounts: string[]): string {
  return [start, displayLine(accounts.join(', '), 120)].filter(Boolean).join(' · ');
}

/** Anyone can claim to forward a bank's mail, so the domain that makes the claim shows too. */
export function addressOf({ from, via }: MailSummary): string {
  const address = displayLine(from.address, 120);
  return via ? `${address} via ${displayLine(via, 120)}` : address;
}

function subjectOf({ subject, unreadable }: MailSummary, maxLength: number): string {
  return displayLine(subject, maxLength) || (unreadable ? 'Subject unknown' : '(no subject)');
}

/** Empty for a rule that has been deleted. */
export function nameOfRule(ruleId: string, rule: Rule | undefined): string {
  return ruleId === SNOOZE.id ? SNOOZE.name : (rule?.name ?? '');
}
