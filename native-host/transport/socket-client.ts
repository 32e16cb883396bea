import { createConnection } from 'node:net';
import type { HostMessage } from '../api/protocol.ts';
import { SECOND } from '../base/durations.ts';
import type { Channel, OnMessage } from './channel.ts';
import { readEngineAddress } from './engine-address.ts';
import { encodeFrame, FrameReader } from './frames.ts';

/** An engine that is frozen still accepts connections. */
const GREETING_TIMEOUT = 5 * SECOND;

export interface EngineListener {
  onMessage: OnMessage;
  /** Not called after the caller's own `close`. */
  onLost(): void;
  /**
   * The engine's process is there and does not greet. The connection goes on waiting, unless it is
   * ended here with `giveUp`. The engine reads those requests if it ever resumes.
   */
  onSilent(pid: number, giveUp: (...requests: unknown[]) => void): void;
}

/** Gives nothing when there is no engine, or the listener has given up on it. */
export function connectToEngine(
  folder: string,
  listener: EngineListener,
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
        // What is written still goes out, and a frozen engine does not keep this process alive.
        socket.destroySoon();
      },
    };

    function giveUp(...requests: unknown[]): void {
      requests.forEach(channel.send);
      channel.close();
    }

    socket.setTimeout(GREETING_TIMEOUT, () => listener.onSilent(address.pid, giveUp));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => (isOpen ? listener.onLost() : resolve(undefined)));
    socket.on('data', (chunk) => {
      for (const frame of reader.read(chunk)) {
        if ('message' in frame && isOpen) {
          listener.onMessage(frame.message as HostMessage);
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
