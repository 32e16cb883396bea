import { ApiClient } from '../../api/client.ts';
import type { Call } from '../../api/paging.ts';
import { RulieError } from '../../base/errors.ts';
import type { Channel } from '../../transport/channel.ts';
import { connectToEngine } from '../../transport/socket-client.ts';

export interface Access {
  call: Call;
  lost?: Promise<void>;
  close(): void;
}

/** Gives nothing when no engine is running. */
export async function joinEngine(folder: string): Promise<Access | undefined> {
  const { problem } = new RulieError('ENGINE_RESTARTED', 'The engine stopped before it answered.');
  let channel: Channel | undefined;
  const client: ApiClient = new ApiClient((request) =>
    channel ? channel.send(request) : client.failOpenRequests(problem),
  );
  let onLost = (): void => {};
  const lost = new Promise<void>((resolve) => {
    onLost = resolve;
  });
  channel = await connectToEngine(
    folder,
    (message) => client.receive(message),
    () => {
      channel = undefined;
      client.failOpenRequests(problem);
      onLost();
    },
  );
  return channel && { call: client.call, lost, close: () => channel?.close() };
}
