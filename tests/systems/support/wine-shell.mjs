// Runs inside Wine, where Node cannot write to a Unix pipe. Each connection runs one command line
// as a browser or a terminal would, and carries its input and output as lines of JSON.
import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';

const [port, token] = process.argv.slice(2);

createServer((socket) => {
  const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
  let child;
  socket.on('error', () => {}).on('close', () => child?.stdin.end());
  send({ isReady: true });
  createInterface({ input: socket })
    .on('error', () => {})
    .on('line', (line) => {
      const { command, env, stdin, ...rest } = JSON.parse(line);
      if (child) {
        child.stdin[stdin ? 'write' : 'end'](Buffer.from(stdin ?? '', 'base64'));
      } else if (rest.token === token) {
        // Node aborts in a console with no title.
        child = spawn(`title Test& ${command}`, {
          shell: true,
          windowsHide: true,
          env: { ...process.env, ...env },
        });
        child.stdin.on('error', () => {});
        for (const stream of ['stdout', 'stderr']) {
          child[stream].on('data', (bytes) => send({ stream, bytes: bytes.toString('base64') }));
        }
        child.on('close', (code) => send({ code }));
      }
    });
}).listen(Number(port), '127.0.0.1');
