import { setTimeout as delay } from 'node:timers/promises';
import {
  endsReply,
  type HostMessage,
  type Request,
  type RequestId,
  replyIdOf,
} from '../api/protocol.ts';
import { type Problem, problemOf } from '../base/errors.ts';
import type { Channel, Engine, OnMessage } from './channel.ts';
import { tryEngineLock } from './engine-lock.ts';
import { connectToEngine } from './socket-client.ts';
import { listenForClients } from './socket-server.ts';
import { ENGINE_STOPPED, unresponsiveEngine } from './stopped-process.ts';

const RETRY_MS = 100;
const RETRY_AFTER_FAULT_MS = 3000;
/** For the link's own requests, whose answers its client does not see. */
const OWN_ID = 'link:own';

export interface LinkOptions {
  folder: string;
  /** Called in the process that gets the lock. */
  startEngine: () => Promise<Engine>;
  onMessage: OnMessage;
  /** No engine can start, as on a damaged database, or it does not answer. The link keeps trying. */
  onFault?: (problem: Problem) => void;
  onRecovery?: () => void;
}

/**
 * A channel to the user's one engine that outlives that engine's process: it relays to whoever
 * holds the lock, and runs the engine itself when it gets the lock.
 */
export class EngineLink implements Channel {
  private channel: Channel | undefined;
  private fault: Problem | undefined;
  private queued: unknown[] = [];
  private registration: Request | undefined;
  private readonly unanswered = new Set<RequestId | null>();
  private isAttaching = false;
  private isClosed = false;

  constructor(private readonly options: LinkOptions) {
    void this.attach();
  }

  send(request: unknown): void {
    const replyId = replyIdOf(request);
    if ((request as Partial<Request> | null)?.method === 'presenter.register') {
      this.registration = request as Request;
    }
    if (this.channel) {
      this.channel.send(request);
      this.unanswered.add(replyId);
    } else if (this.fault) {
      this.options.onMessage({ id: replyId, error: this.fault });
    } else {
      this.queued.push(request);
    }
  }

  close(): void {
    this.isClosed = true;
    this.detach();
  }

  /** Lets go of the engine, so that another process can take it, until `resume`. */
  suspend(): void {
    this.close();
    this.failUnanswered();
  }

  resume(): void {
    this.isClosed = false;
    void this.attach(true);
  }

  private async attach(isRecovery = false): Promise<void> {
    if (this.isAttaching) {
      return;
    }
    this.isAttaching = true;
    while (!this.isClosed && !this.channel) {
      try {
        const channel = (await this.joinEngine()) ?? (await this.becomeEngine());
        if (channel) {
          this.adopt(channel, isRecovery || this.fault !== undefined);
        } else {
          // The random wait keeps two processes from blocking each other's lock attempts again and
          // again.
          await delay(RETRY_MS * Math.random());
        }
      } catch (error) {
        this.setFault(problemOf(error));
        await delay(RETRY_AFTER_FAULT_MS);
      }
    }
    this.isAttaching = false;
  }

  private setFault(problem: Problem): void {
    this.fault = problem;
    this.options.onFault?.(problem);
    this.sendQueued();
  }

  private detach(): void {
    this.channel?.close();
    this.channel = undefined;
  }

  private adopt(channel: Channel, isRecovery: boolean): void {
    if (this.isClosed) {
      channel.close();
      return;
    }
    this.channel = channel;
    this.fault = undefined;
    if (isRecovery) {
      this.options.onRecovery?.();
      if (this.registration) {
        channel.send({ ...this.registration, id: OWN_ID });
      }
      this.options.onMessage({
        event: 'changed',
        data: { topics: ['accounts', 'rules', 'notifications', 'settings'] },
      });
    }
    this.sendQueued();
  }

  private sendQueued(): void {
    for (const request of this.queued.splice(0)) {
      this.send(request);
    }
  }

  private joinEngine(): Promise<Channel | undefined> {
    return connectToEngine(this.options.folder, {
      onMessage: this.receive,
      ping: { id: OWN_ID, method: 'hello', params: { protocol: 1 } },
      onLost: () => this.recover(),
      onSilent: (pid) => this.setFault(unresponsiveEngine(pid)),
    });
  }

  private async becomeEngine(): Promise<Channel | undefined> {
    const lock = tryEngineLock(this.options.folder);
    if (!lock) {
      return undefined;
    }
    let engine: Engine | undefined;
    try {
      const started = await this.options.startEngine();
      engine = started;
      const server = await listenForClients(this.options.folder, (on) => started.connect(on));
      const own = started.connect(this.receive);
      // A command that found no engine may have written between the start and the listening.
      own.send({ id: OWN_ID, method: 'reload' });
      return {
        send: (request) => own.send(request),
        close() {
          started.stop();
          server.close();
          lock.release();
        },
      };
    } catch (error) {
      engine?.stop();
      lock.release();
      throw error;
    }
  }

  private readonly receive = (message: HostMessage): void => {
    if ('id' in message && message.id === OWN_ID) {
      return;
    }
    if (endsReply(message)) {
      this.unanswered.delete(message.id);
    }
    this.options.onMessage(message);
  };

  private recover(): void {
    this.detach();
    this.failUnanswered();
    void this.attach(true);
  }

  /** Requests under way are failed and not repeated: the engine may have carried them out. */
  private failUnanswered(): void {
    for (const id of [...this.unanswered]) {
      this.receive({ id, error: ENGINE_STOPPED });
    }
  }
}
