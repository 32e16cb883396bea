import type { Delivery } from '../../attention/fate.ts';
import type { Message } from '../../store/message-store.ts';

export interface Outgoing {
  /** Its `attempts` include this one. */
  message: Message;
  /** Empty for a notice. */
  deliveries: Delivery[];
  /** For a channel that takes its time: the user may pause, or deal with the mail, meanwhile. */
  isStillDue(): boolean;
}

export interface SendFailure {
  error: string;
  mayHaveArrived: boolean;
  /** A `message` at fault is tried again by itself. One that is `suspect` lets others go first. */
  blame: 'channel' | 'suspect' | 'message';
}

/** From when on a channel takes each kind of request. Infinite for "not as things are". */
export interface Readiness {
  sendsAt: number;
  withdrawsAt: number;
}

/** Somewhere that messages go: the desk, or a destination. */
export interface Channel {
  readonly id: string;
  /** Whether a message that has arrived can be taken back. */
  readonly canWithdraw: boolean;
  /** `lastDue` is when the latest of the deliveries that it owes fell due, and 0 when it owes none. */
  readiness(now: number, lastDue: number): Readiness;
  /** Gives nothing once the message has arrived. */
  send(outgoing: Outgoing): Promise<SendFailure | undefined>;
  withdraw(messageId: string): Promise<'withdrawn' | 'later' | 'never'>;
}
