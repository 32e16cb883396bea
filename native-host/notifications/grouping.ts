import type { StoredNotification } from '../store/delivery-store.ts';
import type { Entry } from '../store/schedule-store.ts';
import { stableId } from '../system/stable-id.ts';

export const SINGLES_ALLOWED = 3;

/** `fresh` mail has only just arrived, `resumed` mail was held by a pause, and the rest is `waiting`. */
export type Route = 'fresh' | 'resumed' | 'waiting';

/** One mail with all of its entries that are due. It is shown under one of their rules. */
export interface DueMail {
  mailId: string;
  ruleId: string;
  entries: Entry[];
}

/** The mails of one notification. */
export interface DraftGroup {
  kind: StoredNotification['kind'];
  entries: Entry[];
}

export type Group = DraftGroup & StoredNotification;

/** The same entries always get the same id. */
export function withId(draft: DraftGroup): Group {
  const [first = '', ...others] = draft.entries.map(entryIdOf);
  return { ...draft, id: others.length > 0 ? stableId(first, others.join()) : first };
}

export function entryIdOf(entry: Pick<Entry, 'mailId' | 'ruleId' | 'scheduledAt'>): string {
  return stableId(entry.mailId, entry.ruleId, entry.scheduledAt);
}

/** Each mail goes under its first urgent rule, or else under its first rule. */
export function groupByMail(entries: Entry[], isUrgent: (ruleId: string) => boolean): DueMail[] {
  const mails = new Map<string, DueMail>();
  for (const entry of entries) {
    const { mailId, ruleId } = entry;
    const mail = mails.get(mailId) ?? { mailId, ruleId, entries: [] };
    mail.entries.push(entry);
    if (isUrgent(ruleId) && !isUrgent(mail.ruleId)) {
      mail.ruleId = ruleId;
    }
    mails.set(mailId, mail);
  }
  return [...mails.values()];
}

export function singly(mails: DueMail[]): DraftGroup[] {
  return mails.map((mail) => groupOf('mail', [mail]));
}

/** A group of one is shown as that mail, so that a click opens it. */
export function perRule(kind: 'digest' | 'summary', mails: DueMail[]): DraftGroup[] {
  const byRule = new Map<string, DueMail[]>();
  for (const mail of mails) {
    const ofRule = byRule.get(mail.ruleId) ?? [];
    ofRule.push(mail);
    byRule.set(mail.ruleId, ofRule);
  }
  return [...byRule.values()].map((ofRule) => groupOf(ofRule.length > 1 ? kind : 'mail', ofRule));
}

/** Mail that has been waiting and falls due together: a backlog for at-once rules, or digests. */
export function groupWaiting(
  mails: DueMail[],
  isImmediate: (ruleId: string) => boolean,
): DraftGroup[] {
  const backlog = mails.filter(({ ruleId }) => isImmediate(ruleId));
  const digested = mails.filter(({ ruleId }) => !isImmediate(ruleId));
  const ofBacklog =
    backlog.length > SINGLES_ALLOWED ? perRule('summary', backlog) : singly(backlog);
  return [...ofBacklog, ...perRule('digest', digested)];
}

/** All that a pause has held, as one. */
export function groupResumed(mails: DueMail[]): DraftGroup[] {
  return mails.length > 1 ? [groupOf('resumed', mails)] : singly(mails);
}

function groupOf(kind: Group['kind'], mails: DueMail[]): DraftGroup {
  return { kind, entries: mails.flatMap((mail) => mail.entries) };
}
