import type { ShownMail } from '../api/notification.ts';
import { DESK, type ListableMail } from '../store/event-store.ts';
import type { Store } from '../store/store.ts';
import { isOpenedSince, listedBy, snoozeEndOf, standingOf } from './standing.ts';

export interface Listed extends Omit<ListableMail, 'history'> {
  /** The rules that first told of it. */
  ruleIds: string[];
  /** The rule in whose digest it was told. Absent for a mail that has rung. */
  digestOf?: string;
  notifiedAt: number;
  isOpened: boolean;
}

/** The mail that has notified and is still unread: what the popup lists. Live codes are first, and then the newest. */
export function listUnread(mails: ListableMail[]): Listed[] {
  const listed = mails.flatMap((mail) => {
    const standing = standingOf(mail);
    const last = listedBy(standing);
    if (!last) {
      return [];
    }
    const { mailId, accountId, thread, hasLiveCode } = mail;
    const atDesk = standing.told.filter(({ channel }) => channel === DESK);
    const first = atDesk.filter(({ messageId }) => messageId === atDesk[0]?.messageId);
    const rung = atDesk.findLast(({ isDigest }) => !isDigest);
    return {
      mailId,
      accountId,
      thread,
      hasLiveCode,
      ruleIds: first.flatMap(({ ruleId }) => ruleId ?? []),
      digestOf: rung ? undefined : (last.ruleId ?? ''),
      notifiedAt: (rung ?? last).at,
      isOpened: isOpenedSince(standing, (rung ?? last).id),
    };
  });
  return listed.sort(
    (a, b) => (b.hasLiveCode ?? 0) - (a.hasLiveCode ?? 0) || b.notifiedAt - a.notifiedAt,
  );
}

/** For the badge, which asks after every change. Mail that has only been told of needs no closer look. */
export function countRung({ events }: Store): number {
  const others = listUnread(events.toldAndUnread(0, { withOnlyTold: false }));
  const waiting = others.filter(({ isOpened, digestOf }) => !isOpened && digestOf === undefined);
  return events.countOnlyTold() + waiting.length;
}

export function shownStateOf(store: Store, mailId: string): ShownMail['state'] {
  const standing = standingOf(store.events.historyOf(mailId));
  if (standing.closed) {
    return standing.closed.kind === 'read' ? 'read' : 'gone';
  }
  if (store.mutes.ofMail(mailId).length > 0) {
    return 'muted';
  }
  return snoozeEndOf(standing) === undefined ? 'unread' : 'snoozed';
}
