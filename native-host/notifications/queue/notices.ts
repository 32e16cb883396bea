import type { Destination } from '../../api/destination.ts';
import { displayLine } from '../../base/display-text.ts';
import { SECOND } from '../../base/durations.ts';
import { explanationWithCommand, type Problem } from '../../base/errors.ts';
import type { ActionBatch } from '../../store/action-store.ts';
import { DESK } from '../../store/event-store.ts';
import { type Message, type Notice, newMessage } from '../../store/message-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { stableId } from '../../system/stable-id.ts';
import { phrase, type Words } from '../../words/words.ts';

const MISSED_PREFIX = 'missed-';
export const DESTINATION_PREFIX = 'destination-';

export const TEST_NOTICE = {
  title: phrase('notice_test'),
  message: phrase('notice_testText'),
  count: 0,
};

/** The count of missed mail grows while folders are caught up on, and is shown when it stops. */
const COUNTING_PAUSE = 3 * SECOND;

const SEE_COMPUTER = phrase('notice_seeComputer');

export function noticeOf(title: Words, problem: Problem, namelessTitle = title): Notice {
  const message = explanationWithCommand(problem);
  return { title, message, count: 0, nameless: { title: namelessTitle, message: SEE_COMPUTER } };
}

/** A notice that has not been settled, with all of its copies taken together. */
export interface OpenNotice {
  id: string;
  notice: Notice;
  accountId: string | null;
  due: number;
  /** It has reached the desk or a destination. */
  isTold: boolean;
}

interface RaiseOptions {
  due?: number;
  accountId?: string | null;
  /** The id of a destination that is not to get it. */
  except?: string;
}

/** Messages about Rulie itself, each told once at the desk and at every destination. No hold keeps them back. */
export class Notices {
  constructor(
    private readonly store: Pick<Store, 'messages' | 'destinations' | 'transaction'>,
    private readonly clock: Clock,
  ) {}

  list(): OpenNotice[] {
    const all = this.store.messages.notices();
    return all
      .filter(({ channel }) => channel === DESK)
      .map(({ id, notice, accountId, nextAttemptAt }) => ({
        id,
        notice: notice as Notice,
        accountId,
        due: nextAttemptAt,
        isTold: all.some((each) => isCopyOf(each, id) && hasArrived(each)),
      }));
  }

  /** Where it stands already it stays as it is, and so is not told again. */
  raise(id: string, notice: Notice, options: RaiseOptions = {}): void {
    const { messages, destinations } = this.store;
    const createdAt = this.clock.now();
    const { due: nextAttemptAt = createdAt, accountId = null, except } = options;
    const fields = { kind: 'notice', accountId, createdAt, nextAttemptAt } as const;
    const receivers = notice.nameless
      ? destinations.list().filter((each) => each.sealedSecret && each.id !== except)
      : [];
    this.store.transaction(() => {
      const earlier = messages.find(DESK, id);
      if (earlier?.state !== 'sent') {
        const mayShow = earlier?.state === 'unknown' || earlier?.state === 'stale';
        const state = mayShow ? 'unknown' : 'unsent';
        messages.save(newMessage({ ...fields, channel: DESK, id, notice, state }));
      }
      for (const { id: channel } of receivers) {
        const copy = this.copiesOf(id).find((each) => each.channel === channel);
        if (!copy || copy.state === 'unsent') {
          // A receiver drops an id that it knows, so the same trouble needs a new one when it returns.
          const own = { channel, id: copy?.id ?? stableId(channel, id, createdAt) };
          const due = { nextAttemptAt: Math.max(nextAttemptAt, copy?.nextAttemptAt ?? 0) };
          messages.save(
            newMessage({ ...fields, ...own, ...due, notice: { ...notice, copyOf: id } }),
          );
        }
      }
    });
  }

  /**
   * Takes back the notice, so that the same trouble is told of again if it returns. Not every phone and no
   * webhook can take a message back, so the destinations that were told get `allClear` too.
   */
  settle(id: string, allClear?: Notice): void {
    this.settleAll([id], allClear);
  }

  /** For notices whose troubles have ended together, and so share one `allClear`. */
  settleAll(ids: string[], allClear?: Notice): void {
    const { messages } = this.store;
    const informed = new Set([DESK]);
    for (const message of ids.flatMap((id) => this.copiesOf(id))) {
      const { channel } = message;
      this.store.transaction(() => {
        // Its withdrawal must outlast the account.
        messages.save({ ...message, accountId: null });
        messages.abandon(message);
        if (allClear && !informed.has(channel) && hasArrived(message)) {
          const notice = { ...allClear, isAllClear: true };
          const own = { channel, id: stableId(message.id), createdAt: this.clock.now() };
          messages.save(newMessage({ ...own, kind: 'notice', notice }));
          informed.add(channel);
        }
      });
    }
  }

  settleAccount(accountId: string): void {
    this.settleAll(this.list().flatMap((each) => (each.accountId === accountId ? each.id : [])));
  }

  /** An account that was cut off with the whole computer gets time to reconnect, before a destination hears of it. */
  putOffSending(until: number): void {
    const { messages } = this.store;
    for (const message of messages.notices()) {
      const { channel, accountId, state, nextAttemptAt } = message;
      if (channel !== DESK && accountId && state === 'unsent' && nextAttemptAt < until) {
        messages.save({ ...message, nextAttemptAt: until });
      }
    }
  }

  countMissedMail(more: number): void {
    const now = this.clock.now();
    const open = this.list().find(({ id, isTold }) => id.startsWith(MISSED_PREFIX) && !isTold);
    const count = more + (open?.notice.count ?? 0);
    const title = phrase('notice_missed', count);
    const message = phrase('notice_missedText');
    this.raise(
      open?.id ?? MISSED_PREFIX + now,
      { title, message, count, nameless: { title, message } },
      { due: now + COUNTING_PAUSE },
    );
  }

  sendTest(): void {
    this.raise(`test-${this.clock.now()}`, TEST_NOTICE);
  }

  reportDestination({ id, name }: Destination, problem: Problem): void {
    const title = phrase('notice_cannotSend', displayLine(name));
    const notice = noticeOf(title, problem, phrase('notice_cannotSendNameless'));
    this.raise(DESTINATION_PREFIX + id, notice, { except: id });
  }

  settleDestination(id: string, allClear?: Notice): void {
    this.settle(DESTINATION_PREFIX + id, allClear);
  }

  reportFailedAction({ action, mailIds }: ActionBatch, problem: Problem): void {
    const id = stableId(action, ...mailIds.slice(0, 1), this.clock.now());
    const notice = noticeOf(phrase(`failed_${action}`, mailIds.length), problem);
    this.raise(id, { ...notice, count: mailIds.length });
  }

  private copiesOf(id: string): Message[] {
    return this.store.messages.notices().filter((each) => isCopyOf(each, id));
  }
}

export function watchdogNoticeId(destinationId: string): string {
  return `${DESTINATION_PREFIX}watchdog-${destinationId}`;
}

export function allClearOf(title: Words, namelessTitle: Words): Notice {
  const message = phrase('notice_overText');
  return { title, message, count: 0, nameless: { title: namelessTitle, message } };
}

/** A destination cannot be asked, so an attempt with no clear answer counts. */
function hasArrived({ channel, state }: Message): boolean {
  return state === 'sent' || (state === 'unknown' && channel !== DESK);
}

function isCopyOf({ id, notice }: Message, deskId: string): boolean {
  return (notice?.copyOf ?? id) === deskId;
}
