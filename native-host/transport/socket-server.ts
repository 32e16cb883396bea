import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { PRIVATE_FILE, writePrivateFile } from '../system/data-folder.ts';
import { removeFile } from '../system/files.ts';
import { placeOf } from '../system/folder-place.ts';
import { asStorageError } from '../system/storage-error.ts';
import type { Channel, Engine } from './channel.ts';
import { ADDRESS_FILE, type EngineAddress } from './engine-address.ts';
import { encodeFrame, encodeHostMessage, FrameReader } from './frames.ts';

/** macOS cuts a socket's path at 104 bytes, Linux at 108. */
const LONGEST_SOCKET_PATH = 100;

export interface SocketServer {
  close(): void;
}

/** Only the holder of the engine lock may call this: it replaces what an earlier engine left. */
export async function listenForClients(
  folder: string,
  connect: Engine['connect'],
): Promise<SocketServer> {
  const address: EngineAddress = {
    path: chooseSocketPath(folder),
    pid: process.pid,
    clientToken: randomUUID(),
    engineToken: randomUUID(),
    place: placeOf(folder),
  };
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    serveClient(socket, address, connect);
  });

  function close(): void {
    server.close();
    for (const socket of sockets) {
      socket.destroySoon();
    }
    removeFile(join(folder, ADDRESS_FILE));
    if (process.platform !== 'win32' && dirname(address.path) !== folder) {
      rmSync(dirname(address.path), { recursive: true, force: true });
    }
  }

  try {
    await once(server.listen(address.path), 'listening');
    if (process.platform !== 'win32') {
      chmodSync(address.path, PRIVATE_FILE);
    }
    writePrivateFile(folder, ADDRESS_FILE, JSON.stringify(address));
  } catch (error) {
    close();
    throw asStorageError(error, folder);
  }
  return { close };
}

function chooseSocketPath(folder: string): string {
  if (process.platform === 'win32') {
    return `\\\\.\\pipe\\rulie-${randomUUID()}`;
  }
  const path = join(folder, 'engine.sock');
  if (Buffer.byteLength(path) > LONGEST_SOCKET_PATH) {
    return join(mkdtempSync('/tmp/rulie-'), 'engine.sock');
  }
  removeFile(path);
  return path;
}

function serveClient(socket: Socket, address: EngineAddress, connect: Engine['connect']): void {
  const reader = new FrameReader();
  let channel: Channel | undefined;

  function admit(): void {
    socket.write(encodeFrame(address.engineToken));
    channel = connect((message) => socket.write(Buffer.concat(encodeHostMessage(message))));
  }

  socket.on('error', () => socket.destroy());
  socket.on('close', () => channel?.close());
  socket.on('data', (chunk) => {
    for (const frame of reader.read(chunk)) {
      if ('message' in frame && channel) {
        channel.send(frame.message);
      } else if ('message' in frame && frame.message === address.clientToken) {
        admit();
      } else {
        socket.destroy();
        return;
      }
    }
  });
}
