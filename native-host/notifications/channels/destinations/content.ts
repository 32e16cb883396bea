import type { Destination } from '../../../api/destination.ts';
import type { Share } from '../../../api/destination-kinds.ts';
import type { MailSummary } from '../../../api/notification.ts';
import {
  type MailJson,
  mailJson,
  type NotificationJson,
  notificationJson,
} from '../../../api/notification-json.ts';
import type { Delivery } from '../../../attention/fate.ts';
import { countOf, displayLine } from '../../../base/display-text.ts';
import {
  type KnownCode,
  maskCode,
  maskExactly,
  mayHoldCode,
} from '../../../rules/kinds/codes/mask-code.ts';
import type { Message } from '../../../store/message-store.ts';
import type { DispatchParts } from '../../queue/parts.ts';
import { compose } from '../../wording/compose.ts';
import { MAILS_NAMED } from '../../wording/wording.ts';

/** A notification with no more in it than its destination may know. */
export interface Content {
  json: NotificationJson;
  isUrgent: boolean;
}

export interface ContentParts extends Pick<DispatchParts, 'summarise' | 'settings'> {
  /** Each mail's sign-in code, or null for none. A mail of which that is not known is left out. */
  findCodes(mails: MailSummary[]): Promise<Map<string, string | null>>;
}

/** All that leaves the computer of a message. Mail text and sign-in codes never do. */
export async function composeContent(
  message: Message,
  deliveries: Delivery[],
  { type, share }: Destination,
  parts: ContentParts,
): Promise<Content> {
  const hideSubjects = share !== 'subject' || parts.settings().hideSubjects;
  const mailIds = [...new Set(deliveries.map(({ mailId }) => mailId))];
  const whole = (type === 'ntfy' ? mailIds.slice(0, MAILS_NAMED) : mailIds).map(parts.summarise);
  const limited = whole.map((mail) => limit(mail, share, hideSubjects));
  const codes = await parts.findCodes(
    limited.filter(
      ({ from, subject }) =>
        mayHoldCode(subject) || mayHoldCode(from.name) || /\d{4}/.test(from.address),
    ),
  );
  const mails = new Map(limited.map((mail) => [mail.id, withoutCode(mail, codes.get(mail.id))]));
  const summarise = (id: string): MailSummary => mails.get(id) as MailSummary;
  const notification = compose(message, deliveries, summarise, {
    ...parts.settings(),
    hideSubjects,
  });
  const { rules, count, urgent } = notification;
  const words = share === 'rule' && {
    title: displayLine(rules.join(', '), 200),
    message: countOf(count, 'new mail'),
  };
  const listed = [...mails.values()].map((mail) => sharedJson(mail, share, hideSubjects));
  return {
    json: notificationJson({ ...notification, ...words }, listed, message.createdAt),
    isUrgent: urgent,
  };
}

/** An unreadable mail is worded as "A mail to" its account. */
function limit(mail: MailSummary, share: Share, hideSubjects: boolean): MailSummary {
  return {
    ...mail,
    account: share === 'subject' ? mail.account : 'you',
    from: share === 'rule' ? { name: '', address: '' } : mail.from,
    subject: hideSubjects ? '' : mail.subject,
  };
}

function withoutCode(mail: MailSummary, code: KnownCode): MailSummary {
  const { name, address } = mail.from;
  const from = { name: maskCode(name, code), address: maskExactly(address, code) };
  return { ...mail, from, subject: maskCode(mail.subject, code) };
}

/** A link names the account and the mail. One for a mail program is of no use elsewhere. */
function sharedJson(mail: MailSummary, share: Share, hideSubjects: boolean): MailJson {
  const { account, from, subject, url, unreadable } = mailJson(mail);
  return {
    account: share === 'subject' ? account : null,
    from: share === 'rule' ? null : from,
    subject: hideSubjects ? null : subject,
    url: share === 'subject' && url && /^https?:/i.test(url) ? url : null,
    unreadable,
  };
}
