import type { HostMessage } from '../api/protocol.ts';

/** A client's end of a conversation with the engine, in this process or another. */
export interface Channel {
  send(request: unknown): void;
  close(): void;
}

export type OnMessage = (message: HostMessage) => void;

/** What the transport needs of a running engine. */
export interface Engine {
  connect(onMessage: OnMessage): Channel;
  /** Resolves when no work is under way that stopping would lose. */
  settled(): Promise<unknown>;
  stop(): void;
}
