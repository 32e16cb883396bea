import type { Destination } from '../../../api/destination.ts';
import type { Share } from '../../../api/destination-kinds.ts';
import type { MailSummary, Target } from '../../../api/notification.ts';
import {
  type MailJson,
  mailJson,
  type NotificationJson,
  notificationJson,
} from '../../../api/notification-json.ts';
import { inLanguage, wordingOf } from '../../../api/wording.ts';
import type { Delivery } from '../../../attention/fate.ts';
import { maskCodes } from '../../../rules/kinds/codes/mask-code.ts';
import type { Message, Notice } from '../../../store/message-store.ts';
import type { Language } from '../../../words/languages.ts';
import { loadLocale } from '../../../words/load-locale.ts';
import type { Locale } from '../../../words/render.ts';
import { groupByMail } from '../../plan/grouping.ts';
import type { DispatchParts } from '../../queue/parts.ts';
import { compose } from '../../wording/compose.ts';
import { chooseNamed, MAILS_NAMED } from '../../wording/named-mails.ts';

/** A notification with no more in it than its destination may know. */
export interface Content {
  json: NotificationJson;
  pace: 'urgent' | 'atOnce' | 'digest';
}

export interface ContentParts
  extends Pick<DispatchParts, 'summarise' | 'importanceOf' | 'settings' | 'accounts' | 'language'> {
  resolveTarget(mailId: string): Promise<Target>;
}

/** All that leaves the computer of a message. Mail text and sign-in codes never do. */
export async function composeContent(
  message: Message,
  deliveries: Delivery[],
  { type, share }: Destination,
  parts: ContentParts,
): Promise<Content> {
  const locale = await localeFor(type, parts.language());
  if (message.notice) {
    return composeNotice(message, message.notice, share, locale);
  }
  const hideSubjects = share !== 'subject' || parts.settings().hideSubjects;
  const mailIds = groupByMail(deliveries).map(({ mailId }) => mailId);
  const whole = (type === 'ntfy' ? chooseNamed(mailIds, parts.importanceOf) : mailIds).map(
    parts.summarise,
  );
  const hasLinks = share === 'subject' && (type !== 'ntfy' || message.kind === 'mail');
  await Promise.all(
    whole.slice(0, hasLinks ? MAILS_NAMED : 0).map(async (mail) => {
      mail.target = await parts.resolveTarget(mail.id);
    }),
  );
  const withCode = new Set(deliveries.filter(({ hasCode }) => hasCode).map(({ mailId }) => mailId));
  const masked = whole.map((mail) => ({ ...mail, ...maskCodes(mail, withCode.has(mail.id)) }));
  const mails = new Map(masked.map((mail) => [mail.id, limit(mail, share, hideSubjects)]));
  const summarise = (id: string): MailSummary => mails.get(id) as MailSummary;
  const notification = compose(message, deliveries, {
    ...parts.settings(),
    summarise,
    importanceOf: parts.importanceOf,
    namesRule: type === 'ntfy',
    namesOnlyRules: share === 'rule',
    accounts: share === 'subject' ? parts.accounts() : [],
    hideSubjects,
  });
  const listed = [...mails.values()].map((mail) => sharedJson(mail, share, hideSubjects));
  const isDigest = deliveries.every(
    ({ rule }) => rule?.notificationSchedule.type !== 'immediately',
  );
  const otherwise = isDigest ? 'digest' : 'atOnce';
  return {
    json: notificationJson(inLanguage(notification, locale), listed, message.createdAt),
    pace: notification.urgent ? 'urgent' : otherwise,
  };
}

/** A webhook is read by a program, and so stays English like the command line. */
export function localeFor(type: Destination['type'], language: Language): Promise<Locale> {
  return loadLocale(type === 'ntfy' ? language : 'en');
}

/** The cause stays on the computer, since it names servers and folders and may quote them. */
function composeNotice(message: Message, notice: Notice, share: Share, locale: Locale): Content {
  const nameless = notice.nameless ?? notice;
  const title = share === 'subject' ? notice.title : nameless.title;
  return contentOfNotice(message, { ...notice, title, message: nameless.message }, locale);
}

export function contentOfNotice(
  { id, createdAt }: Pick<Message, 'id' | 'createdAt'>,
  notice: Notice,
  locale: Locale,
): Content {
  const { title, message } = inLanguage(wordingOf(notice), locale);
  const heading = { id, kind: 'notice' as const, rules: [], count: notice.count, title, message };
  return {
    json: notificationJson(heading, [], createdAt),
    pace: notice.isAllClear ? 'digest' : 'atOnce',
  };
}

function limit(mail: MailSummary, share: Share, hideSubjects: boolean): MailSummary {
  return {
    ...mail,
    accountName: share === 'subject' ? mail.accountName : '',
    from: share === 'rule' ? { name: '', address: '' } : mail.from,
    cautions: share === 'rule' ? undefined : mail.cautions,
    subject: hideSubjects ? '' : mail.subject,
  };
}

/** A link names the account and the mail. One for a mail program is of no use elsewhere. */
function sharedJson(mail: MailSummary, share: Share, hideSubjects: boolean): MailJson {
  const { account, from, via, subject, url, unreadable, cautions } = mailJson(mail);
  return {
    account: share === 'subject' ? account : null,
    from: share === 'rule' ? null : from,
    via: share === 'rule' ? undefined : via,
    subject: hideSubjects ? null : subject,
    url: share === 'subject' && url && /^https?:/i.test(url) ? url : null,
    unreadable,
    cautions,
  };
}
