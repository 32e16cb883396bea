import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { onTestFinished } from 'vitest';
import { stopProcess } from './processes.ts';
import { until } from './until.ts';

/** The environment of a Rulie that can look up these names and no others. */
export function withNames(names) {
  return {
    NODE_OPTIONS: `--import=${new URL('names.mjs', import.meta.url)}`,
    TEST_NAMES: JSON.stringify(names),
  };
}

const FORWARDER = `
  const net = require('node:net');
  const server = net.createServer((client) => {
    const target = net.connect(Number(process.argv[1]), '127.0.0.1').on('error', () => {});
    client.on('error', () => {}).pipe(target).pipe(client);
  });
  server.listen({ host: '127.0.0.1', port: 0, backlog: 1 }, () => console.log(server.address().port));`;

/**
 * A way to `targetPort` on which the kernel drops every SYN, since its queue is full. After
 * `openAfterFirstSyn`, a client gets through with its next SYN, a second after its first.
 */
export async function startStalledPort(targetPort) {
  const forwarder = spawn(process.execPath, ['-e', FORWARDER, String(targetPort)]);
  const port = Number(await once(forwarder.stdout, 'data'));
  forwarder.kill('SIGSTOP');
  await until(() => / T /.test(readFileSync(`/proc/${forwarder.pid}/stat`, 'utf8')));
  const fillers = [1, 2].map(() => createConnection(port, '127.0.0.1').on('error', () => {}));
  await Promise.all(fillers.map((socket) => once(socket, 'connect')));
  onTestFinished(() => stopProcess(forwarder, 'SIGKILL'));

  const synSent = new RegExp(`:${port.toString(16).padStart(4, '0')} 02 `, 'i');
  async function openAfterFirstSyn() {
    await until(() => synSent.test(readFileSync('/proc/net/tcp', 'utf8')));
    forwarder.kill('SIGCONT');
  }
  return { port, openAfterFirstSyn };
}
