import type { Glance, Notification } from '../../../api/notification.ts';
import { wordingOf } from '../../../api/wording.ts';
import type { Delivery } from '../../../attention/fate.ts';
import { atMost } from '../../../base/at-most.ts';
import { SECOND } from '../../../base/durations.ts';
import type { DispatchParts } from '../../queue/parts.ts';
import { wordWithText } from '../../wording/wording.ts';

/** A notification goes out without the text rather than wait longer for the server. */
const LONGEST_WAIT = 3 * SECOND;

export interface TextParts
  extends Pick<
    DispatchParts,
    'store' | 'clock' | 'settings' | 'accounts' | 'language' | 'summarise' | 'importanceOf'
  > {
  codeOf(mailId: string): Promise<Glance['code']>;
  gistOf(mailId: string): Promise<Glance['gist']>;
}

type Worded = Omit<Notification, 'sound'>;

/** Adds a mail's sign-in code and gist to its notification, and knows when each code runs out. */
export class TextInNotifications {
  private readonly codeEnds: Map<string, number>;

  constructor(private readonly parts: TextParts) {
    this.codeEnds = new Map(parts.store.settings.get('codeEnds'));
  }

  get nextCodeEnd(): number {
    return Math.min(...this.codeEnds.values());
  }

  async addTo(notification: Worded, [delivery]: Delivery[]): Promise<Worded> {
    const { hideSubjects, showGist } = this.parts.settings();
    const [mail] = notification.mails;
    const wantsGist = showGist && !hideSubjects;
    if (notification.kind !== 'mail' || !mail || !(delivery?.hasCode || wantsGist)) {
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
      this.saveCodeEnds();
    }
    const { title, message, words } = notification;
    const shown = wordWithText(words, mail, {
      code: hideSubjects ? undefined : code?.value,
      gist: code ? null : gist,
    });
    return {
      ...notification,
      ...wordingOf(shown),
      canCopyCode: code ? true : undefined,
      printable: { title, message, words },
    };
  }

  /** The ids of the notifications whose code has run out, each given once. */
  takeExpired(): string[] {
    const now = this.parts.clock.now();
    const ids = [...this.codeEnds].filter(([, end]) => end <= now).map(([id]) => id);
    for (const id of ids) {
      this.codeEnds.delete(id);
      this.saveCodeEnds();
    }
    return ids;
  }

  private saveCodeEnds(): void {
    try {
      this.parts.store.settings.set('codeEnds', [...this.codeEnds]);
    } catch {
      // On a full disk, a code is still shown and withdrawn as long as the engine runs.
    }
  }
}
