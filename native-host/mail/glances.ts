import type { Glance } from '../api/notification.ts';
import type { Settings } from '../api/settings.ts';
import { MINUTE } from '../base/durations.ts';
import { CODE_LIFETIME } from '../base/limits.ts';
import type { Mail } from '../rules/mail.ts';
import { NO_NEEDS } from '../rules/matching/needs.ts';
import type { NewMail, StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { Clock } from '../system/clock.ts';
import { gistOf } from './decode/gist.ts';
import { codeOf } from './decode/traits.ts';
import type { MailReader } from './mail-reader.ts';

const GIST_KEPT_FOR = 30 * MINUTE;
const MOST_KEPT = 1000;

/** The gists and sign-in codes of mail. They are kept in memory alone, and fetched again when gone. */
export class Glances {
  private readonly gists = new Map<string, string>();
  private readonly codes = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly reader: MailReader,
    private readonly clock: Clock,
  ) {}

  /** Keeps what a new mail's notification may show while its text is at hand, which spares a fetch later. */
  note(mail: NewMail, { showGist }: Pick<Settings, 'showGist'>): void {
    this.noteCode(mail);
    const isDue = (): boolean =>
      this.store.deliveries.ofMail(mail.id).some(({ due }) => due <= this.clock.now());
    if (showGist && mail.text && isDue()) {
      this.keep(this.gists, mail.id, gistOf(mail.text), GIST_KEPT_FOR);
    }
  }

  private noteCode(mail: NewMail): void {
    const time = codeEndOf(mail) - this.clock.now();
    const code = time > 0 && codeOf(mail);
    if (code) {
      this.keep(this.codes, mail.id, code, Math.min(time, CODE_LIFETIME));
    }
  }

  /** Mail that is no longer stored is left out. */
  async of(mailIds: string[]): Promise<Glance[]> {
    const mails = mailIds.flatMap((id) => this.store.mails.find(id) ?? []);
    await this.fetch(mails.filter(({ id }) => !this.gists.has(id)));
    return mails.map((mail) => ({
      id: mail.id,
      gist: this.gists.get(mail.id) ?? null,
      code: this.offeredCode(mail),
    }));
  }

  /** It asks the server only for a mail that is known to hold a code which is not at hand. */
  async codeOf(mailId: string): Promise<Glance['code']> {
    const mail = this.store.mails.find(mailId);
    if (
      mail?.headers.traits?.hasCode &&
      codeEndOf(mail) > this.clock.now() &&
      !this.codes.has(mailId)
    ) {
      this.noteCode(mail);
      await this.fetch(this.codes.has(mailId) ? [] : [mail]);
    }
    return mail ? this.offeredCode(mail) : null;
  }

  forget(): void {
    this.gists.clear();
    this.codes.clear();
  }

  private offeredCode(mail: StoredMail): Glance['code'] {
    const value = this.codes.get(mail.id);
    const until = codeEndOf(mail);
    return value && until > this.clock.now() ? { value, until } : null;
  }

  private fetch(mails: StoredMail[]): Promise<void> {
    const mayHoldCode = mails.some((mail) => codeEndOf(mail) > this.clock.now());
    const needs = { ...NO_NEEDS, text: true, traits: mayHoldCode };
    return this.reader.fetchEach(mails, needs, (id, { headers, text, wholeHeader }) => {
      const mail = mails.find((each) => each.id === id);
      if (mail && text) {
        this.keep(this.gists, id, gistOf(text), GIST_KEPT_FOR);
        this.noteCode({ ...mail, headers, text, wholeHeader });
      }
    });
  }

  private keep(map: Map<string, string>, id: string, value: string, time: number): void {
    map.set(id, value);
    this.clock.after(time, () => map.delete(id));
    const [oldest = ''] = map.keys();
    if (map.size > MOST_KEPT) {
      map.delete(oldest);
    }
  }
}

function codeEndOf({ arrivedAt }: Pick<Mail, 'arrivedAt'>): number {
  return arrivedAt + CODE_LIFETIME;
}
