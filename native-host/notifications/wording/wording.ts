import { SNOOZE } from '../../api/actions.ts';
import type { Caution, MailSummary, Notification } from '../../api/notification.ts';
import { countOf, displayLine, shorten } from '../../base/display-text.ts';
import type { Rule } from '../../rules/model.ts';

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
  const lines = [
    !hideSubjects && subjectOf(mail, 500),
    ...(mail.cautions ?? []).map((caution) => `⚠ ${wordCaution(caution, mail)}`),
    unreadable && UNREADABLE,
    lastLine(displayLine(rules.join(', '), 200), accounts),
  ];
  return {
    title: sender || (unreadable ? `A mail to ${accountName}` : 'Unknown sender'),
    message: lines.filter(Boolean).join('\n'),
  };
}

/** A code stands beside the sender's address alone, since anyone can call themselves a bank. */
export function wordWithText(
  words: Words,
  mail: MailSummary,
  { code, gist }: { code: string | undefined; gist: string | null },
): Words {
  const lines = words.message.split('\n');
  const belowCautions = 1 + (mail.cautions?.length ?? 0);
  return {
    title: code ? `${code} · ${addressOf(mail) || 'Unknown sender'}` : words.title,
    message: gist
      ? lines.toSpliced(belowCautions, 0, shorten(gist, LONGEST_GIST)).join('\n')
      : words.message,
  };
}

export function wordSeveral(
  rule: string,
  firstMails: MailSummary[],
  count: number,
  { hideSubjects, accounts }: Context,
): Words {
  const lines = firstMails.map((mail) => {
    const { from, unreadable, cautions, isAlarming } = mail;
    const name =
      cautions || isAlarming ? addressOf(mail) : displayLine(from.name || from.address, 60);
    const sender = `${cautions ? '⚠ ' : ''}${name || 'Unknown sender'}`;
    const line = hideSubjects ? sender : `${sender}: ${subjectOf(mail, 160)}`;
    return unreadable ? `${line} (unreadable)` : line;
  });
  const rest = count > lines.length ? `and ${count - lines.length} more` : '';
  return {
    title: `${displayLine(rule, 100)}: ${countOf(count, 'mail')}`,
    message: [...lines, lastLine(rest, accounts)].filter(Boolean).join('\n'),
  };
}

export function wordCaution(caution: Caution, { replyDomain = '' }: MailSummary): string {
  const words: Record<Caution, string> = {
    forged: 'The sender may be forged.',
    junk: 'It lies in Junk.',
    newAddress: 'You know this name, but not this address.',
    replyElsewhere: `A reply would go to ${displayLine(replyDomain, 120)}.`,
  };
  return words[caution];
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
