import { type Problem, RulieError } from '../base/errors.ts';
import type { HostEvent } from './events.ts';
import type { Call } from './paging.ts';
import type { HostMessage, Reply, Request, RequestId } from './protocol.ts';

interface OpenRequest {
  resolve: (result: never) => void;
  reject: (error: RulieError) => void;
  parts: string[];
}

/** The typed end of the API, over any channel that carries messages. */
export class ApiClient {
  private readonly open = new Map<RequestId | null, OpenRequest>();
  private lastId = 0;

  constructor(
    private readonly send: (request: Request) => void,
    private readonly onEvent: (event: HostEvent) => void = () => {},
  ) {}

  readonly call: Call = (method, params) =>
    new Promise((resolve, reject) => {
      this.lastId += 1;
      this.open.set(this.lastId, { resolve, reject, parts: [] });
      this.send({ id: this.lastId, method, params });
    });

  receive(message: HostMessage): void {
    if ('event' in message) {
      this.onEvent(message);
      return;
    }
    if (!('part' in message)) {
      this.settle(message);
      return;
    }
    const parts = this.open.get(message.id)?.parts;
    parts?.push(message.part);
    if (parts && message.last) {
      this.settle(JSON.parse(parts.join('')));
    }
  }

  /** Fails every unanswered request. Call it when the channel is lost. */
  failOpenRequests(problem: Problem): void {
    for (const id of [...this.open.keys()]) {
      this.settle({ id, error: problem });
    }
  }

  private settle(reply: Reply): void {
    const request = this.open.get(reply.id);
    this.open.delete(reply.id);
    if ('error' in reply) {
      request?.reject(RulieError.from(reply.error));
    } else {
      request?.resolve(reply.result as never);
    }
  }
}
