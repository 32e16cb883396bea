import type { Destination } from '../api/destination.ts';
import { countOf, displayLine } from '../base/display-text.ts';
import { SECOND } from '../base/durations.ts';
import type { Problem } from '../base/errors.ts';
import type { ActionBatch } from '../store/action-store.ts';
import type { Notice, NoticeStore } from '../store/notice-store.ts';
import { stableId } from '../system/stable-id.ts';
import type { Presenter } from './presenters/presenter.ts';

const MISSED_PREFIX = 'missed-';
export const DESTINATION_PREFIX = 'destination-';

export const TEST_NOTICE = {
  title: 'Rulie works',
  message: 'Mail that matches a rule will show like this.',
  count: 0,
};

/** The count of missed mail grows while folders are caught up on, and is shown when it stops. */
const COUNTING_PAUSE = 3 * SECOND;

/** Notifications about Rulie itself, each shown once. */
export class Notices {
  /** Kept in memory, since it says that nothing can be stored. */
  private storageFault: { notice: Notice; isShown: boolean } | undefined;
  /** Offered and not confirmed, and so perhaps on the screen. */
  private readonly offered = new Set<string>();

  constructor(
    private readonly store: NoticeStore,
    private readonly presenter: Presenter,
  ) {}

  get nextDue(): number {
    return Math.min(...this.store.unshown().map(({ due }) => due));
  }

  raise(notice: Notice): void {
    this.store.save(notice);
  }

  /** Takes back the notice, so that the same trouble is told of again if it returns. */
  settle(id: string): void {
    const wasOffered = this.offered.delete(id);
    if (this.store.delete(id) || wasOffered) {
      this.presenter.withdraw(id);
    }
  }

  countMissedMail(more: number, now: number): void {
    const open = this.store.unshown().find(({ id }) => id.startsWith(MISSED_PREFIX));
    const count = more + (open?.content.count ?? 0);
    this.store.save({
      id: open?.id ?? `${MISSED_PREFIX}${now}`,
      accountId: null,
      due: now + COUNTING_PAUSE,
      content: {
        title: `${countOf(count, 'older mail')} not checked`,
        message:
          'Rulie was away for over a week. Look in your inbox for unread mail older than that.',
        count,
      },
    });
  }

  sendTest(now: number): void {
    this.store.save({ id: `test-${now}`, accountId: null, due: now, content: TEST_NOTICE });
  }

  reportDestination({ id, name }: Destination, { message, remedy }: Problem, now: number): void {
    const title = `Rulie cannot send to ${displayLine(name)}`;
    const content = { title, message: `${message} ${remedy}`, count: 0 };
    this.store.save({ id: DESTINATION_PREFIX + id, accountId: null, due: now, content });
  }

  settleDestination(id: string): void {
    this.settle(DESTINATION_PREFIX + id);
  }

  reportFailedAction(
    { action, mailIds }: ActionBatch,
    { message, remedy }: Problem,
    now: number,
  ): void {
    const mails = countOf(mailIds.length, 'mail');
    const deeds: Record<ActionBatch['action'], string> = {
      read: `mark ${mails} read`,
      unread: `mark ${mails} unread again`,
      archive: `archive ${mails}`,
      delete: `delete ${mails}`,
      restore: `bring back ${mails}`,
    };
    const title = `Rulie could not ${deeds[action]}`;
    const content = { title, message: `${message} ${remedy}`, count: mailIds.length };
    this.store.save({
      id: stableId(action, ...mailIds.slice(0, 1), now),
      accountId: null,
      due: now,
      content,
    });
  }

  reportStorageFault({ code, message, remedy }: Problem, now: number): void {
    const content = { title: 'Rulie cannot store mail', message: `${message} ${remedy}`, count: 0 };
    const notice = { id: stableId(code, now), accountId: null, due: now, content };
    this.storageFault ??= { notice, isShown: false };
  }

  settleStorageFault(): void {
    if (this.storageFault) {
      this.presenter.withdraw(this.storageFault.notice.id);
      this.storageFault = undefined;
    }
  }

  /** Gives false when a notice could not be shown. */
  async showDue(now: number): Promise<boolean> {
    const fault = this.storageFault;
    if (fault && !fault.isShown) {
      fault.isShown = await this.show(fault.notice);
    }
    for (const notice of this.store.unshown().filter(({ due }) => due <= now)) {
      this.offered.add(notice.id);
      if (!(await this.show(notice))) {
        return false;
      }
      this.offered.delete(notice.id);
      this.store.confirm(notice.id, now);
    }
    return true;
  }

  private async show({ id, content }: Notice): Promise<boolean> {
    const showing = await this.presenter.show({
      id,
      kind: 'notice',
      ...content,
      rules: [],
      mails: [],
      actions: [],
      sound: null,
      urgent: false,
    });
    return showing === 'shown';
  }
}
