import type { Problem } from '../../base/errors.ts';
import { DESK } from '../../store/event-store.ts';
import { type Message, newMessage } from '../../store/message-store.ts';
import type { Clock } from '../../system/clock.ts';
import { stableId } from '../../system/stable-id.ts';
import { phrase } from '../../words/words.ts';
import type { Channel } from './channel.ts';
import { allClearOf, noticeOf } from './notices.ts';

/** The one notice that is kept in memory, since it says that nothing can be stored. */
export class StorageFault {
  private message: Message | undefined;
  /** By channel, the id of the notice that it shows. */
  private readonly shown = new Map<string, string>();

  constructor(private readonly clock: Clock) {}

  get id(): string | undefined {
    return this.message?.id;
  }

  report(problem: Problem): void {
    const createdAt = this.clock.now();
    const notice = noticeOf(phrase('notice_cannotTell'), problem);
    const id = stableId(problem.code, createdAt);
    this.message ??= newMessage({ channel: '', id, kind: 'notice', notice, createdAt });
  }

  settle(): void {
    this.message = undefined;
  }

  /** Has the channel show the notice, or take it back. */
  async tell(channel: Channel): Promise<void> {
    const { message } = this;
    const shownId = this.shown.get(channel.id);
    if (shownId === message?.id) {
      return;
    }
    const now = this.clock.now();
    if (channel.readiness(now, message?.createdAt ?? now).sendsAt > now) {
      return;
    }
    if (shownId) {
      await this.takeBack(channel, shownId);
    }
    if (message && (await send(channel, message))) {
      this.shown.set(channel.id, message.id);
    }
  }

  private async takeBack(channel: Channel, id: string): Promise<void> {
    this.shown.delete(channel.id);
    if (channel.canWithdraw) {
      await channel.withdraw(id);
    }
    if (channel.id !== DESK) {
      const title = phrase('notice_canTellAgain');
      const own = { channel: channel.id, id: stableId(id), createdAt: this.clock.now() };
      await send(channel, newMessage({ ...own, kind: 'notice', notice: allClearOf(title, title) }));
    }
  }
}

async function send(channel: Channel, message: Message): Promise<boolean> {
  return !(await channel.send({ message, deliveries: [], isStillDue: () => true }));
}
