import { SECOND } from '../../../base/durations.ts';
import type { EncryptionKeys } from '../../../store/encryption-keys.ts';
import { Scheduler } from '../../../system/scheduler.ts';
import type { DeliveryQueue } from '../../queue/delivery-queue.ts';
import { Dispatcher } from '../../queue/dispatcher.ts';
import type { DispatchParts } from '../../queue/parts.ts';
import type { StorageFault } from '../../queue/storage-fault.ts';
import { DestinationBook } from './destination-book.ts';
import { DestinationChannel, type DestinationParts } from './destination-channel.ts';

export interface SendingParts
  extends Omit<DispatchParts, 'requestUpdate'>,
    Omit<DestinationParts, 'book' | 'stopping'> {
  keys: EncryptionKeys;
  storageFault: StorageFault;
  /** Has a sleep noticed, before anything acts on the time. */
  checkClock(): void;
  onFault(error: unknown): void;
}

interface Sender {
  channel: DestinationChannel;
  dispatcher: Dispatcher;
  scheduler: Scheduler;
  stopping: AbortController;
}

/** Runs a dispatcher for each destination on a timer of its own, so that none waits for another or for the desk. */
export class Destinations {
  readonly book: DestinationBook;
  private readonly senders = new Map<string, Sender>();

  constructor(
    private readonly queue: DeliveryQueue,
    private readonly parts: SendingParts,
  ) {
    const { store, keys, notices, clock, language } = parts;
    this.book = new DestinationBook(store.destinations, keys, notices, clock, language);
  }

  get dispatchers(): Dispatcher[] {
    return [...this.senders.values()].map(({ dispatcher }) => dispatcher);
  }

  /** Takes up added and removed destinations, and has each look at what is due. */
  request(): void {
    const ids = this.parts.store.destinations.list().map(({ id }) => id);
    this.stop([...this.senders.keys()].filter((id) => !ids.includes(id)));
    for (const id of ids) {
      (this.senders.get(id) ?? this.start(id)).scheduler.request();
    }
  }

  onWake(): void {
    for (const { channel } of this.senders.values()) {
      channel.onWake();
    }
  }

  /** Resolves when no request is under way, whose answer a stop would lose. */
  settled(): Promise<unknown> {
    return Promise.all([...this.senders.values()].map(({ scheduler }) => scheduler.settled()));
  }

  stop(ids = [...this.senders.keys()]): void {
    for (const id of ids) {
      this.senders.get(id)?.scheduler.stop();
      this.senders.get(id)?.stopping.abort();
      this.senders.delete(id);
    }
  }

  private start(id: string): Sender {
    const { parts, book } = this;
    const stopping = new AbortController();
    const channel = new DestinationChannel(id, { ...parts, book, stopping: stopping.signal });
    const requestUpdate = (): void => scheduler.request();
    const dispatcher = new Dispatcher(channel, this.queue, { ...parts, requestUpdate });
    const scheduler = new Scheduler(parts.clock, {
      async run() {
        try {
          parts.checkClock();
          await parts.storageFault.tell(channel);
          const isDone = await dispatcher.update();
          await channel.watchdog.update();
          return isDone;
        } catch (error) {
          parts.onFault(error);
          return false;
        }
      },
      nextRunAt: () => Math.min(dispatcher.wakeAt, channel.watchdog.wakeAt),
      longestSleep: () => parts.settings().schedulerSeconds * SECOND,
    });
    const sender = { channel, dispatcher, scheduler, stopping };
    this.senders.set(id, sender);
    scheduler.start();
    return sender;
  }
}
