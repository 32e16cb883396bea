import { SECOND } from '../base/durations.ts';
import { findCodes } from '../mail/find-codes.ts';
import type { MailReader } from '../mail/mail-reader.ts';
import { DestinationBook } from '../notifications/destinations/destination-book.ts';
import { Outbox } from '../notifications/destinations/outbox.ts';
import type { NotificationEngine } from '../notifications/notification-engine.ts';
import type { EncryptionKeys } from '../store/encryption-keys.ts';
import type { Log } from '../system/log.ts';
import { Scheduler } from './scheduler.ts';

export interface SendingParts {
  notifications: NotificationEngine;
  reader: MailReader;
  keys: EncryptionKeys;
  log: Log;
  /** Has a sleep noticed, before anything acts on the time. */
  checkClock(): void;
  onChange(): void;
  onFault(error: unknown): void;
}

interface Sender {
  outbox: Outbox;
  scheduler: Scheduler;
  stopping: AbortController;
}

/** Runs an outbox for each destination on a timer of its own, so that none waits for another or for the desk. */
export class Sending {
  readonly book: DestinationBook;
  private readonly senders = new Map<string, Sender>();
  private readonly updates = new Set<Promise<void>>();

  constructor(private readonly parts: SendingParts) {
    const { notifications, keys } = parts;
    this.book = new DestinationBook(
      notifications.parts.store.destinations,
      keys,
      notifications.notices,
    );
  }

  /** Takes up added and removed destinations, and has each look at what is due. */
  request(): void {
    const ids = this.parts.notifications.parts.store.destinations.list().map(({ id }) => id);
    this.stop([...this.senders.keys()].filter((id) => !ids.includes(id)));
    for (const id of ids) {
      (this.senders.get(id) ?? this.start(id)).scheduler.request();
    }
  }

  onWake(): void {
    for (const { outbox, scheduler } of this.senders.values()) {
      outbox.onWake();
      scheduler.request();
    }
  }

  /** Resolves when no request is under way, whose answer a stop would lose. */
  settled(): Promise<unknown> {
    return Promise.allSettled(this.updates);
  }

  stop(ids = [...this.senders.keys()]): void {
    for (const id of ids) {
      this.senders.get(id)?.scheduler.stop();
      this.senders.get(id)?.stopping.abort();
      this.senders.delete(id);
    }
  }

  private start(id: string): Sender {
    const { notifications, reader, log, onChange } = this.parts;
    const stopping = new AbortController();
    const outbox = new Outbox(id, {
      ...notifications.parts,
      book: this.book,
      notices: notifications.notices,
      log,
      stopping: stopping.signal,
      findCodes: (mails) => findCodes(reader, mails),
      requestUpdate: () => scheduler.request(),
      onChange,
    });
    const scheduler: Scheduler = new Scheduler({
      run: (now) => this.update(outbox, now),
      nextRunAfter: (now) => this.nextUpdateOf(outbox, now),
      longestSleep: () => notifications.parts.settings().schedulerSeconds * SECOND,
    });
    const sender = { outbox, scheduler, stopping };
    this.senders.set(id, sender);
    scheduler.start();
    return sender;
  }

  private async update(outbox: Outbox, now: number): Promise<boolean> {
    this.parts.checkClock();
    const updating = outbox.update(now);
    this.updates.add(updating);
    try {
      await updating;
      return true;
    } catch (error) {
      this.parts.onFault(error);
      return false;
    } finally {
      this.updates.delete(updating);
    }
  }

  private nextUpdateOf(outbox: Outbox, now: number): number {
    try {
      return outbox.nextUpdateAfter(now);
    } catch (error) {
      this.parts.onFault(error);
      return Number.POSITIVE_INFINITY;
    }
  }
}
