import type { Caution, MailSummary, Notification } from './notification.ts';

/** A mail as programs get it. A destination gets null for what it is not to know. */
export interface MailJson {
  account: string | null;
  from: string | null;
  via?: string;
  subject: string | null;
  url: string | null;
  unreadable?: boolean;
  cautions?: Caution[];
}

/** A line of `rulie watch --json`, and the body of a webhook. */
export interface NotificationJson extends Heading {
  time: string;
  rule: string | null;
  mails: MailJson[];
}

type Heading = Pick<Notification, 'id' | 'kind' | 'rules' | 'title' | 'message' | 'count'>;

export function notificationJson(
  { id, kind, rules, title, message, count }: Heading,
  mails: MailJson[],
  at: number,
): NotificationJson {
  const [rule = null] = rules;
  return { id, kind, time: new Date(at).toISOString(), rule, rules, title, message, count, mails };
}

export function mailJson(mail: MailSummary): MailJson {
  const { account, from, via, subject, target, unreadable, cautions } = mail;
  return {
    account,
    from: from.address || from.name,
    via,
    subject,
    url: 'url' in target ? target.url : null,
    unreadable,
    cautions,
  };
}
