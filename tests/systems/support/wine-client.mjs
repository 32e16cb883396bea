// Stands on the Linux side for a command that wine-shell.mjs runs.
import { createConnection } from 'node:net';
import { createInterface } from 'node:readline';

const [settings, ...words] = process.argv.slice(2);
const { port, token, env } = JSON.parse(settings);
const socket = createConnection(port, '127.0.0.1');
const send = (message) => socket.write(`${JSON.stringify(message)}\n`);

const quoted = words.map((word) => (/^[\w/:@.-]+$/.test(word) ? word : `"${word}"`));
send({ token, env, command: quoted.join(' ') });
process.stdin.on('data', (bytes) => send({ stdin: bytes.toString('base64') }));
process.stdin.on('end', () => send({}));
for await (const line of createInterface({ input: socket })) {
  const { stream, bytes, code } = JSON.parse(line);
  if (stream) {
    process[stream].write(Buffer.from(bytes, 'base64'));
  } else if (code !== undefined) {
    process.stdout.write('', () => process.exit(code));
  }
}
