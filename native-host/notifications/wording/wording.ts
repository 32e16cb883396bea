import { SNOOZE } from '../../api/actions.ts';
import type { Caution, MailSummary, TitledWords } from '../../api/notification.ts';
import { displayLine, shorten } from '../../base/display-text.ts';
import type { Rule } from '../../rules/model.ts';
import { inEnglish } from '../../words/english.ts';
import { type Joined, joined, phrase, sentences, type Words } from '../../words/words.ts';

const LONGEST_GIST = 140;
const WARNING = '⚠';

/** `accounts` has the names of those to mention. */
type Context = { hideSubjects: boolean; accounts: string[] };

/** The address always shows beside the name, which is the sender's to choose. */
export function wordMail(
  mail: MailSummary,
  rules: Words | undefined,
  { hideSubjects, accounts }: Context,
): TitledWords {
  const { from, unreadable } = mail;
  const name = from.name === from.address ? '' : displayLine(from.name, 60);
  const sender = joined([name, addressOf(mail)], ' · ');
  const lines = [
    !hideSubjects && subjectOf(mail, 500),
    ...(mail.cautions ?? []).map((caution) => sentences(WARNING, wordCaution(caution, mail))),
    unreadable && phrase('unreadableMail'),
    lastLine(rules, accounts),
  ];
  return {
    title: sender.parts.length > 0 ? sender : wordSenderless(mail),
    message: joined(lines, '\n'),
  };
}

/** Of a single mail. A code stands beside the sender's address alone, since anyone can call themselves a bank. */
export function wordWithText(
  { title, message }: TitledWords,
  mail: MailSummary,
  { code, gist }: { code: string | undefined; gist: string | null },
): TitledWords {
  const lines = (message as Joined).parts;
  const belowCautions = 1 + (mail.cautions?.length ?? 0);
  return {
    title: code ? joined([code, addressOf(mail) || phrase('unknownSender')], ' · ') : title,
    message: gist
      ? joined(lines.toSpliced(belowCautions, 0, shorten(gist, LONGEST_GIST)), '\n')
      : message,
  };
}

export function wordSeveral(
  heading: Words,
  firstMails: MailSummary[],
  count: number,
  { hideSubjects, accounts }: Context,
): TitledWords {
  const lines = firstMails.map((mail) => {
    const { from, unreadable, cautions, isAlarming } = mail;
    const name =
      cautions || isAlarming ? addressOf(mail) : displayLine(from.name || from.address, 60);
    const sender = sentences(cautions && WARNING, name || phrase('unknownSender'));
    const line = hideSubjects ? sender : phrase('labelled', sender, subjectOf(mail, 160));
    return unreadable ? phrase('unreadableLine', line) : line;
  });
  const rest = count > lines.length ? phrase('andMore', count - lines.length) : undefined;
  return {
    title: phrase('labelled', heading, phrase('mails', count)),
    message: joined([...lines, lastLine(rest, accounts)], '\n'),
  };
}

export function wordCaution(caution: Caution, { replyDomain = '' }: MailSummary): Words {
  return caution === 'replyElsewhere'
    ? phrase('caution_replyElsewhere', displayLine(replyDomain, 120))
    : phrase(`caution_${caution}`);
}

function wordSenderless({ unreadable, accountName }: MailSummary): Words {
  if (!unreadable) {
    return phrase('unknownSender');
  }
  return accountName ? phrase('mailTo', accountName) : phrase('mailToYou');
}

function lastLine(start: Words | undefined, accounts: string[]): Words | undefined {
  const line = joined([start, displayLine(accounts.join(', '), 120)], ' · ');
  return line.parts.length > 0 ? line : undefined;
}

/** Anyone can claim to forward a bank's mail, so the domain that makes the claim shows too. */
export function addressOf({ from, via }: MailSummary): Words {
  const address = displayLine(from.address, 120);
  return via ? phrase('addressVia', address, displayLine(via, 120)) : address;
}

function subjectOf({ subject, unreadable }: MailSummary, maxLength: number): Words {
  return displayLine(subject, maxLength) || phrase(unreadable ? 'subjectUnknown' : 'noSubject');
}

/** For the API. Empty for a rule that has been deleted. */
export function nameOfRule(ruleId: string, rule: Rule | undefined): string {
  return ruleId === SNOOZE.id ? inEnglish(phrase('snoozed')) : (rule?.name ?? '');
}

/** For a notification. Empty where all have been deleted. */
export function wordRules(rules: [id: string, Rule | undefined][], maxLength: number): Words {
  const names = displayLine(rules.flatMap(([, rule]) => rule?.name ?? []).join(', '), maxLength);
  return rules.some(([id]) => id === SNOOZE.id) ? joined([phrase('snoozed'), names], ', ') : names;
}
