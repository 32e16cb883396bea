import type { ShownMail } from '../api/notification.ts';
import { DESK, type MailRef } from '../store/event-store.ts';
import type { Store } from '../store/store.ts';
import { isOpenedSince, listedBy, type Standing, snoozeEndOf, standingOf } from './standing.ts';

export interface Listed {
  mailId: string;
  /** The rules that first told of it. */
  ruleIds: string[];
  notifiedAt: number;
  isOpened: boolean;
}

export function readStanding({ events }: Store, mail: MailRef): Standing {
  return standingOf(mail.mailId, events.historyOf(mail));
}

/** The mail that has notified and is still unread, newest first: what the popup lists. */
export function listUnread(store: Store): Listed[] {
  const listed = store.events.toldAndUnread().flatMap((mail) => {
    const standing = readStanding(store, mail);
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

export function shownStateOf(store: Store, mail: MailRef): ShownMail['state'] {
  const standing = readStanding(store, mail);
  if (standing.closed) {
    return standing.closed.kind === 'read' ? 'read' : 'gone';
  }
  if (store.mutes.ofMail(mail.mailId).length > 0) {
    return 'muted';
  }
  return snoozeEndOf(standing) === undefined ? 'unread' : 'snoozed';
}
