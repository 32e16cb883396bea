import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { rootOf } from '../../../scripts/mail-servers.ts';
import { freePort, greets } from '../../support/processes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { until } from '../../support/until.ts';
import { LoginMailbox } from './login-mailbox.ts';

/** Who the server takes itself for. Outside its namespace it is whoever runs the tests. */
export const NOBODY = 65534;

/**
 * Gives the server a `/run` of its own, since Courier's paths in it are compiled in. The last shell
 * is the first process of a PID namespace: when its input closes, as it also does if the tests die,
 * it ends and takes all the server's processes with it.
 */
const IN_NAMESPACES = `
  mount --bind run /run &&
  exec unshare --map-user=${NOBODY} --map-group=${NOBODY} --pid --fork \
    sh -c 'env "$@" & read end' sh "$@"`;

/**
 * A private IMAP server on loopback, run from unpacked Debian packages. A subclass gives `prepare`,
 * which writes its files and gives its `command`, `env` and `passwordSocket`, and `answerSignIn`.
 */
export class UnpackedServer {
  mailboxes = [];

  constructor(name) {
    this.root = rootOf(name);
    this.folder = scratchFolder(name);
  }

  async start() {
    this.port = await freePort();
    this.makeFolder('run');
    const { command, env, passwordSocket } = this.prepare();
    this.passwords = createServer((socket) => this.serveSignIn(socket));
    await once(this.passwords.listen(passwordSocket), 'listening');

    const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    const namespaces = ['--map-root-user', '--mount', 'sh', '-c', IN_NAMESPACES, 'sh'];
    this.process = spawn('unshare', [...namespaces, ...variables, ...command], {
      cwd: this.folder,
      env: { PATH: process.env.PATH },
      stdio: ['pipe', 'ignore', 'pipe'],
    });
    this.ended = once(this.process, 'close');
    // A set, since each attempt to connect may bring the same complaint.
    const complaints = new Set();
    this.process.stderr.setEncoding('utf8').on('data', (text) => complaints.add(text));
    await until(() => greets(this.port)).catch((cause) => {
      throw new Error(`The server did not start:\n${[...complaints].join('')}`, { cause });
    });
  }

  async stop() {
    for (const mailbox of this.mailboxes) {
      mailbox.close();
    }
    this.process?.stdin.end();
    await this.ended;
    this.passwords?.close();
  }

  newMailbox() {
    const mailbox = new LoginMailbox(this, `user${this.mailboxes.length}`);
    this.mailboxes.push(mailbox);
    return mailbox;
  }

  findMailbox(user, password) {
    return this.mailboxes.find((each) => each.user === user && each.password === password);
  }

  /** `answerSignIn` gives nothing until the request is whole. */
  serveSignIn(socket) {
    let request = Buffer.alloc(0);
    socket.on('error', () => {});
    socket.on('data', (chunk) => {
      request = Buffer.concat([request, chunk]);
      const answer = this.answerSignIn(request);
      if (answer) {
        socket.end(answer);
      }
    });
  }

  makeFolder(path) {
    mkdirSync(join(this.folder, path), { recursive: true });
    return join(this.folder, path);
  }

  /** These have the processor's name in them, such as `usr/lib/x86_64-linux-gnu`. */
  libraryFolders(...below) {
    return ['lib', 'usr/lib'].flatMap((parent) =>
      readdirSync(join(this.root, parent))
        .filter((name) => name.includes('-linux-'))
        .map((name) => join(this.root, parent, name, ...below)),
    );
  }
}
