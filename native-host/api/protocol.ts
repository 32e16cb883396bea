import type { Problem } from '../base/errors.ts';
import type { HostEvent } from './events.ts';

/** As in package.json, which importing would copy whole into every build. A test compares them. */
export const VERSION = '0.1.0';

/** Rises when methods or events are added. A host serves every version up to its own. */
export const PROTOCOL_VERSION = 5;

export const HOST_NAME = 'app.rulie.host';

export type RequestId = number | string;

export interface Request {
  id: RequestId;
  method: string;
  params?: unknown;
}

export type Outcome = { result: unknown } | { error: Problem };

/** `id` is null when the request was too broken to have one. */
export type Reply = { id: RequestId | null } & Outcome;

/** A slice of the JSON text of a reply that is too large for one frame. */
export interface ReplyPart {
  id: RequestId | null;
  part: string;
  last: boolean;
}

export type HostMessage = Reply | ReplyPart | HostEvent;

export function replyIdOf(request: unknown): RequestId | null {
  const id = (request as Partial<Request> | null | undefined)?.id;
  return typeof id === 'number' || (typeof id === 'string' && id.length <= 200) ? id : null;
}

/** True for a whole reply, and for the last part of one. */
export function endsReply(message: HostMessage): message is Reply | ReplyPart {
  return 'id' in message && (!('part' in message) || message.last);
}
