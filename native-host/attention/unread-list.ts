import type { ShownMail } from '../api/notification.ts';
import { DESK } from '../store/event-store.ts';
import type { Store } from '../store/store.ts';
import { isOpenedSince, listedBy, snoozeEndOf, standingOf } from './standing.ts';

export interface Listed {
  mailId: string;
  /** The rules that first told of it. */
  ruleIds: string[];
  notifiedAt: number;
  isOpened: boolean;
}

/** The mail that has notified and is still unread, newest first: what the popup lists. */
export function listUnread({ events }: Store, mails = events.toldAndUnread()): Listed[] {
  const listed = mails.flatMap((mail) => {
    const standing = standingOf(mail);
    const last = listedBy(standing);
    if (!last) {
      return [];
    }
    const atDesk = standing.told.filter(({ channel }) => channel === DESK);
    const first = atDesk.filter(({ messageId }) => messageId === atDesk[0]?.messageId);
    return {
      mailId: mail.mailId,
      ruleIds: first.flatMap(({ ruleId }) => ruleId ?? []),
      notifiedAt: last.at,
      isOpened: isOpenedSince(standing, last.id),
    };
  });
  return listed.sort((a, b) => b.notifiedAt - a.notifiedAt);
}

/** For the badge, which asks after every change. Mail that has only been told of needs no closer look. */
export function countUnopened(store: Store): number {
  const others = listUnread(store, store.events.toldAndUnread({ withOnlyTold: false }));
  return store.events.countOnlyTold() + others.filter(({ isOpened }) => !isOpened).length;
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
