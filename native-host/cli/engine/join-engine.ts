import { ApiClient } from '../../api/client.ts';
import type { Call } from '../../api/paging.ts';
import type { Request } from '../../api/protocol.ts';
import { RulieError } from '../../base/errors.ts';
import type { Channel } from '../../transport/channel.ts';
import { connectToEngine } from '../../transport/socket-client.ts';
import { unresponsiveEngine } from '../../transport/stopped-process.ts';

export interface Access {
  call: Call;
  lost?: Promise<void>;
  close(): void;
}

/** The engine's process is there, and does not answer. */
export class UnresponsiveEngine extends RulieError {
  constructor(readonly pid: number) {
    const { code, message, remedy } = unresponsiveEngine(pid);
    super(code, message, { remedy });
  }
}

/** Gives nothing when no engine is running. A frozen one gets `ifFrozen` to read when it resumes. */
export async function joinEngine(
  folder: string,
  ...ifFrozen: Request[]
): Promise<Access | undefined> {
  const { problem } = new RulieError('ENGINE_RESTARTED', 'The engine stopped before it answered.');
  let channel: Channel | undefined;
  let frozen: UnresponsiveEngine | undefined;
  const client: ApiClient = new ApiClient((request) =>
    channel ? channel.send(request) : client.failOpenRequests(problem),
  );
  let onLost = (): void => {};
  const lost = new Promise<void>((resolve) => {
    onLost = resolve;
  });
  channel = await connectToEngine(folder, {
    onMessage: (message) => client.receive(message),
    onLost() {
      channel = undefined;
      client.failOpenRequests(problem);
      onLost();
    },
    onSilent(pid, giveUp) {
      frozen = new UnresponsiveEngine(pid);
      giveUp(...ifFrozen);
    },
  });
  if (frozen) {
    throw frozen;
  }
  return channel && { call: client.call, lost, close: () => channel?.close() };
}

export function orUnresponsive(error: unknown): UnresponsiveEngine {
  if (error instanceof UnresponsiveEngine) {
    return error;
  }
  throw error;
}
