import { createConnection } from 'node:net';
import type { HostMessage, Request } from '../api/protocol.ts';
import { SECOND } from '../base/durations.ts';
import type { Channel, OnMessage } from './channel.ts';
import { readEngineAddress } from './engine-address.ts';
import { encodeFrame, FrameReader } from './frames.ts';

/**
 * A frozen engine still accepts connections, so only its silence gives it away. Silence is counted
 * in beats of a timer, so that time for which the whole machine slept does not count.
 */
const BEAT = 5 * SECOND;
const QUIET_BEATS = { untilGreeting: 1, beforePing: 2, beforeHangingUp: 4 };

export interface EngineListener {
  onMessage: OnMessage;
  /** If set, this is sent to a quiet engine, and one that still says nothing counts as lost. */
  ping?: Request;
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
  const { path, pid, clientToken, engineToken } = address;
  return new Promise((resolve) => {
    const socket = createConnection(path);
    const reader = new FrameReader();
    let isOpen = false;
    let quietBeats = 0;
    const heartbeat = setInterval(beat, BEAT).unref();
    const channel: Channel = {
      send: (request) => socket.write(encodeFrame(request)),
      close() {
        isOpen = false;
        clearInterval(heartbeat);
        // What is written still goes out, and a frozen engine does not keep this process alive.
        socket.destroySoon();
      },
    };

    function giveUp(...requests: unknown[]): void {
      requests.forEach(channel.send);
      channel.close();
    }

    function beat(): void {
      quietBeats += 1;
      if (!isOpen && quietBeats === QUIET_BEATS.untilGreeting) {
        listener.onSilent(pid, giveUp);
      } else if (isOpen && listener.ping && quietBeats === QUIET_BEATS.beforePing) {
        channel.send(listener.ping);
      } else if (isOpen && listener.ping && quietBeats === QUIET_BEATS.beforeHangingUp) {
        socket.destroy();
      }
    }

    socket.on('close', () => clearInterval(heartbeat));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => (isOpen ? listener.onLost() : resolve(undefined)));
    socket.on('data', (chunk) => {
      quietBeats = 0;
      for (const frame of reader.read(chunk)) {
        if ('message' in frame && isOpen) {
          listener.onMessage(frame.message as HostMessage);
        } else if ('message' in frame && frame.message === engineToken) {
          isOpen = true;
          resolve(channel);
        } else {
          socket.destroy();
          return;
        }
      }
    });
    socket.write(encodeFrame(clientToken));
  });
}
