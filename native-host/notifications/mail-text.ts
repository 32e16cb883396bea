import type { Glance, Notification } from '../api/notification.ts';
import { atMost } from '../base/at-most.ts';
import { SECOND } from '../base/durations.ts';
import type { Group } from './grouping.ts';
import type { NotificationParts } from './parts.ts';
import { wordWithText } from './wording.ts';

/** A notification goes out without the text rather than wait longer for the server. */
const LONGEST_WAIT = 3 * SECOND;

type Worded = Omit<Notification, 'sound'>;

/** Adds a mail's sign-in code and gist to its notification, and withdraws a code that has run out. */
export class TextInNotifications {
  private readonly codeEnds = new Map<string, number>();

  constructor(private readonly parts: NotificationParts) {}

  get nextCodeEnd(): number {
    return Math.min(...this.codeEnds.values());
  }

  async addTo(notification: Worded, { entries: [entry] }: Group): Promise<Worded> {
    const { hideSubjects, showGist } = this.parts.settings();
    const [mail] = notification.mails;
    const wantsGist = showGist && !hideSubjects;
    if (notification.kind !== 'mail' || !mail || !(entry?.hasCode || wantsGist)) {
      return notification;
    }
    const found: Omit<Glance, 'id'> = { gist: null, code: null };
    const fetching = async (): Promise<void> => {
      found.code = await this.parts.codeOf(mail.id);
      if (wantsGist && !found.code) {
        found.gist = await this.parts.gistOf(mail.id);
        found.code = await this.parts.codeOf(mail.id);
      }
    };
    await atMost(LONGEST_WAIT, fetching());
    const { code, gist } = found;
    if (code) {
      this.codeEnds.set(notification.id, code.until);
    }
    const { title, message } = notification;
    const shown = wordWithText(notification, mail, {
      code: hideSubjects ? undefined : code?.value,
      gist: code ? null : gist,
    });
    return {
      ...notification,
      ...shown,
      canCopyCode: code ? true : undefined,
      printable: { title, message },
    };
  }

  withdrawExpired(now: number): void {
    for (const [id, end] of this.codeEnds) {
      if (end <= now) {
        this.codeEnds.delete(id);
        this.parts.presenter.withdraw(id);
      }
    }
  }
}
