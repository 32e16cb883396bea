import { keepsMessage, standingOf } from '../../attention/standing.ts';
import { SECOND } from '../../base/durations.ts';
import type { Channel } from './channel.ts';
import type { DispatchParts } from './parts.ts';

/** After this long, new mail has its turn before further withdrawals. */
const LONGEST_RUN = SECOND / 2;

/** Takes back a channel's messages once their mail has all been dealt with. */
export class Withdrawals {
  /** The last event that has been looked at. Absent while every sent message is to be reviewed. */
  private seenEvent: number | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly parts: DispatchParts,
  ) {}

  reviewAll(): void {
    this.seenEvent = undefined;
  }

  async run(lastDue: number): Promise<void> {
    const { store, clock } = this.parts;
    const endAt = clock.monotonic() + LONGEST_RUN;
    this.markStale();
    for (;;) {
      const now = clock.now();
      const id = store.messages.firstStale(this.channel.id);
      if (!id || this.channel.readiness(now, lastDue).withdrawsAt > now) {
        return;
      }
      if (clock.monotonic() > endAt) {
        this.parts.requestUpdate();
        return;
      }
      await this.withdraw(id);
    }
  }

  async withdraw(id: string): Promise<void> {
    const { channel } = this;
    const { database, messages, events } = this.parts.store;
    const outcome = channel.canWithdraw ? await channel.withdraw(id) : 'never';
    database.transaction(() => {
      messages.setState(channel.id, id, outcome === 'later' ? 'stale' : 'closed');
      if (outcome === 'withdrawn') {
        events.markWithdrawn(channel.id, id);
      }
    });
    this.parts.onChange();
  }

  private markStale(): void {
    const { store } = this.parts;
    const channel = this.channel.id;
    const lastEvent = store.events.lastId();
    const suspects =
      lastEvent === this.seenEvent ? [] : store.messages.standing(channel, this.seenEvent);
    const stale = suspects.filter((id) =>
      store.messages
        .mailsOf(channel, id)
        .every(
          ({ mailId }) => !keepsMessage(standingOf(store.events.historyOf(mailId)), channel, id),
        ),
    );
    if (stale.length > 0) {
      store.transaction(() => {
        for (const id of stale) {
          store.messages.setState(channel, id, 'stale');
        }
      });
    }
    this.seenEvent = lastEvent;
  }
}
