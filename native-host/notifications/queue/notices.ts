import type { Destination } from '../../api/destination.ts';
import { countOf, displayLine } from '../../base/display-text.ts';
import { SECOND } from '../../base/durations.ts';
import { type Problem, remedyWithCommand } from '../../base/errors.ts';
import type { ActionBatch } from '../../store/action-store.ts';
import { DESK } from '../../store/event-store.ts';
import {
  type Message,
  type MessageStore,
  type Notice,
  newMessage,
} from '../../store/message-store.ts';
import type { Clock } from '../../system/clock.ts';
import { stableId } from '../../system/stable-id.ts';

const MISSED_PREFIX = 'missed-';
export const DESTINATION_PREFIX = 'destination-';

export const TEST_NOTICE = {
  title: 'Rulie works',
  message: 'Mail that matches a rule will show like this.',
  count: 0,
};

/** The count of missed mail grows while folders are caught up on, and is shown when it stops. */
const COUNTING_PAUSE = 3 * SECOND;

export function noticeOf(title: string, problem: Problem, count = 0): Notice {
  return { title, message: `${problem.message} ${remedyWithCommand(problem)}`, count };
}

/** Messages to the desk about Rulie itself, each shown once. No hold keeps them back. */
export class Notices {
  constructor(
    private readonly messages: MessageStore,
    private readonly clock: Clock,
  ) {}

  /** Those that are still to be shown, and those that stand. */
  list(): Message[] {
    return this.messages.notices();
  }

  /** One that stands already stays as it is, and so is not shown again. */
  raise(
    id: string,
    notice: Notice,
    options: { due?: number; accountId?: string | null } = {},
  ): void {
    const createdAt = this.clock.now();
    const { due = createdAt, accountId = null } = options;
    const earlier = this.messages.find(DESK, id);
    if (earlier?.state !== 'sent') {
      const state =
        earlier?.state === 'unknown' || earlier?.state === 'stale' ? 'unknown' : 'unsent';
      const fields = { id, notice, accountId, createdAt, nextAttemptAt: due };
      this.messages.save(newMessage({ channel: DESK, kind: 'notice', state, ...fields }));
    }
  }

  /** Takes back the notice, so that the same trouble is told of again if it returns. */
  settle(id: string): void {
    const message = this.messages.find(DESK, id);
    if (message && message.state !== 'closed') {
      this.messages.abandon(message);
    }
  }

  countMissedMail(more: number): void {
    const now = this.clock.now();
    const open = this.list().find(
      ({ id, state }) => id.startsWith(MISSED_PREFIX) && state !== 'sent',
    );
    const count = more + (open?.notice?.count ?? 0);
    const title = `${countOf(count, 'older mail')} not checked`;
    const message =
      'Rulie was away for over a week. Look in your inbox for unread mail older than that.';
    this.raise(
      open?.id ?? MISSED_PREFIX + now,
      { title, message, count },
      { due: now + COUNTING_PAUSE },
    );
  }

  sendTest(): void {
    this.raise(`test-${this.clock.now()}`, TEST_NOTICE);
  }

  reportDestination({ id, name }: Destination, problem: Problem): void {
    this.raise(
      DESTINATION_PREFIX + id,
      noticeOf(`Rulie cannot send to ${displayLine(name)}`, problem),
    );
  }

  settleDestination(id: string): void {
    this.settle(DESTINATION_PREFIX + id);
  }

  reportFailedAction({ action, mailIds }: ActionBatch, problem: Problem): void {
    const mails = countOf(mailIds.length, 'mail');
    const deeds: Record<ActionBatch['action'], string> = {
      read: `mark ${mails} read`,
      unread: `mark ${mails} unread again`,
      archive: `archive ${mails}`,
      delete: `delete ${mails}`,
      restore: `bring back ${mails}`,
    };
    const id = stableId(action, ...mailIds.slice(0, 1), this.clock.now());
    this.raise(id, noticeOf(`Rulie could not ${deeds[action]}`, problem, mailIds.length));
  }
}
