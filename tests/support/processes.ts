import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';

export const isRunning = (child) => child.exitCode === null && child.signalCode === null;

export async function stopProcess(child, signal = 'SIGTERM') {
  if (isRunning(child)) {
    child.kill(signal);
    await once(child, 'exit');
  }
}

const PORTS_PER_WORKER = 500;
let portsTaken = 0;

/**
 * From below the range that the system hands out, and from this worker's own share of it, so that
 * nothing takes a server's port while it is down for a restart.
 */
export async function freePort() {
  for (;;) {
    const share = 12_000 + Number(process.env.VITEST_POOL_ID ?? 0) * PORTS_PER_WORKER;
    const port = share + ((process.pid * 7 + portsTaken++) % PORTS_PER_WORKER);
    const server = createServer().listen(port, '127.0.0.1');
    try {
      await once(server, 'listening');
      await once(server.close(), 'close');
      return port;
    } catch {
      // In use; the next one is tried.
    }
  }
}

export function greets(port) {
  return new Promise((resolve) => {
    const socket = createConnection(port, '127.0.0.1');
    socket.once('data', () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', () => {});
    socket.on('close', () => resolve(false));
  });
}
