import { createConnection } from 'node:net';
import type { HostMessage } from '../api/protocol.ts';
import type { Channel, OnMessage } from './channel.ts';
import { readEngineAddress } from './engine-address.ts';
import { encodeFrame, FrameReader } from './frames.ts';

/** An engine that is frozen still accepts connections. */
const GREETING_TIMEOUT_MS = 5000;

/** Gives nothing when no engine answers. `onLost` is not called after the caller's own `close`. */
export function connectToEngine(
  folder: string,
  onMessage: OnMessage,
  onLost: () => void,
): Promise<Channel | undefined> {
  const address = readEngineAddress(folder);
  if (!address) {
    return Promise.resolve(undefined);
  }
  return new Promise((resolve) => {
    const socket = createConnection(address.path);
    const reader = new FrameReader();
    let isOpen = false;
    const channel: Channel = {
      send: (request) => socket.write(encodeFrame(request)),
      close() {
        isOpen = false;
        socket.end();
      },
    };

    socket.setTimeout(GREETING_TIMEOUT_MS, () => socket.destroy());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => (isOpen ? onLost() : resolve(undefined)));
    socket.on('data', (chunk) => {
      for (const frame of reader.read(chunk)) {
        if ('message' in frame && isOpen) {
          onMessage(frame.message as HostMessage);
        } else if ('message' in frame && frame.message === address.engineToken) {
          isOpen = true;
          socket.setTimeout(0);
          resolve(channel);
        } else {
          socket.destroy();
          return;
        }
      }
    });
    socket.write(encodeFrame(address.clientToken));
  });
}
