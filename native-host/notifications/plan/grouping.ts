import type { Delivery } from '../../attention/fate.ts';
import { groupBy } from '../../base/group-by.ts';
import type { Message } from '../../store/message-store.ts';

export const SINGLES_ALLOWED = 3;

/** One mail with all its deliveries that are due. The first urgent one leads, or else the first. */
export interface DueMail {
  mailId: string;
  lead: Delivery;
  deliveries: Delivery[];
}

/** The mails of one message. */
export interface Group extends Pick<Message, 'kind'>, Partial<Pick<Message, 'hold'>> {
  deliveries: Delivery[];
}

export function isImmediate({ rule }: Delivery): boolean {
  return rule?.notificationSchedule.type === 'immediately';
}

export function isUrgent({ rule }: Delivery): boolean {
  return Boolean(rule?.urgent);
}

/** The same for the copies of one mail in several accounts. */
export function identityOf({ mailId, twin }: Delivery): string {
  return twin ?? mailId;
}

/** Of a mail's copies in several accounts, only the leading one is told. */
export function groupByMail(deliveries: Delivery[]): DueMail[] {
  return [...groupBy(deliveries, identityOf).values()].map((all) => {
    const lead = all.find(isUrgent) ?? (all[0] as Delivery);
    const { mailId } = lead;
    return { mailId, lead, deliveries: all.filter((each) => each.mailId === mailId) };
  });
}

export function singly(mails: DueMail[]): Group[] {
  return mails.map((mail) => groupOf('mail', [mail]));
}

export function perRule(kind: 'digest' | 'summary', mails: DueMail[]): Group[] {
  return [...groupBy(mails, ({ lead }) => lead.ruleId).values()].map((own) => groupOf(kind, own));
}

/** A group of one is shown as that mail, so that a click opens it. */
export function groupOf(kind: Group['kind'], mails: DueMail[]): Group {
  const deliveries = mails.flatMap((mail) => mail.deliveries);
  return { kind: mails.length > 1 ? kind : 'mail', deliveries };
}
