import { spawn } from 'node:child_process';
import { ApiClient } from '../native-host/api/client.ts';
import { type HostMessage, PROTOCOL_VERSION } from '../native-host/api/protocol.ts';
import { RulieError } from '../native-host/base/errors.ts';
import { encodeFrame, FrameReader } from '../native-host/transport/frames.ts';

const ANSWERS_WITHIN_MS = 20_000;

/** Starts the host as a browser would and greets it. Gives its version. */
export async function shakeHands(launcher: string): Promise<string> {
  // Windows runs a batch file only through its shell.
  const shell = launcher.endsWith('.bat');
  const host = spawn(shell ? `"${launcher}"` : launcher, { shell });
  const client = new ApiClient((request) => host.stdin.write(encodeFrame(request)));
  const fail = (cause: string): void => {
    const message = `The host ${launcher} does not start: ${cause}.`;
    client.failOpenRequests(new RulieError('HOST_UNAVAILABLE', message).problem);
  };

  let complaint = '';
  const reader = new FrameReader();
  const deadline = setTimeout(() => fail('it gave no answer'), ANSWERS_WITHIN_MS);
  host.on('error', (error: NodeJS.ErrnoException) => fail(error.code ?? error.message));
  host.on('close', (code) =>
    fail(/^.*(error|not found).*$/im.exec(complaint)?.[0] ?? `it ended with code ${code}`),
  );
  host.stdin.on('error', () => {});
  host.stderr.on('data', (chunk: Buffer) => {
    complaint += chunk;
  });
  host.stdout.on('data', (chunk: Buffer) => {
    for (const frame of reader.read(chunk)) {
      if ('message' in frame) {
        client.receive(frame.message as HostMessage);
      } else {
        fail('it printed something that is not a frame');
      }
    }
  });
  try {
    return (await client.call('hello', { protocol: PROTOCOL_VERSION })).version;
  } finally {
    clearTimeout(deadline);
    host.stdin.end();
    host.unref();
  }
}
