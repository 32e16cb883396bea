import { ApiClient } from '../../api/client.ts';
import type { Call } from '../../api/paging.ts';
import type { Request } from '../../api/protocol.ts';
import type { Channel } from '../../transport/channel.ts';
import { connectToEngine } from '../../transport/socket-client.ts';
import { ENGINE_STOPPED } from '../../transport/stopped-process.ts';

export interface Access {
  call: Call;
  lost?: Promise<void>;
  close(): void;
}

/**
 * Connects to the running engine. With none, both keys are unset. One that does not answer is
 * named by `frozenPid`, and is left the requests `ifFrozen` to read when it resumes.
 */
export async function joinEngine(
  folder: string,
  ...ifFrozen: Request[]
): Promise<{ engine?: Access; frozenPid?: number }> {
  let channel: Channel | undefined;
  let frozenPid: number | undefined;
  const client: ApiClient = new ApiClient((request) =>
    channel ? channel.send(request) : client.failOpenRequests(ENGINE_STOPPED),
  );
  let onLost = (): void => {};
  const lost = new Promise<void>((resolve) => {
    onLost = resolve;
  });
  channel = await connectToEngine(folder, {
    onMessage: (message) => client.receive(message),
    onLost() {
      channel = undefined;
      client.failOpenRequests(ENGINE_STOPPED);
      onLost();
    },
    onSilent(pid, giveUp) {
      frozenPid = pid;
      giveUp(...ifFrozen);
    },
  });
  const engine = channel && { call: client.call, lost, close: () => channel?.close() };
  return { engine, frozenPid };
}
