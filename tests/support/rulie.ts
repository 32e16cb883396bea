import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { SqliteHandle } from '../../native-host/system/sqlite.ts';
import { Host } from './host.ts';
import { stopProcess } from './processes.ts';
import { PROJECT, scratchFolder, scratchPath } from './scratch.ts';
import { until, witness } from './until.ts';

export const RULIE = join(PROJECT, 'dist/host/rulie.js');

export const parseLines = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** One user's Rulie, built, with a home folder of its own and no way to the real desktop. */
export class Rulie {
  home = scratchFolder('home');
  folder = join(this.home, 'data');
  children = new Set();
  program = [process.execPath, RULIE];

  constructor(env = {}) {
    this.env = {
      PATH: process.env.PATH,
      HOME: this.home,
      LANG: 'C.UTF-8',
      TZ: 'UTC',
      RULIE_HOME: this.folder,
      NODE_EXTRA_CA_CERTS: scratchPath('ca.pem'),
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      ...env,
    };
    witness('log', () => this.log().trim().split('\n').slice(-8));
    onTestFinished(async () => {
      await Promise.all([...this.children].map((child) => stopProcess(child, 'SIGKILL')));
      this.supervisors().forEach(kill);
      this.watchers().forEach(kill);
    });
  }

  /** The ids of the processes of this home folder that watch in the background. */
  watchers() {
    return this.processesWith('\0watch\0--quiet');
  }

  /** The ids of the processes that start those again. */
  supervisors() {
    return this.processesWith('\0watch\0--supervised');
  }

  processesWith(args) {
    const read = (pid, name) => {
      try {
        return readFileSync(`/proc/${pid}/${name}`, 'utf8');
      } catch {
        return '';
      }
    };
    return (existsSync('/proc') ? readdirSync('/proc') : []).filter(
      (pid) =>
        /^\d+$/.test(pid) &&
        read(pid, 'cmdline').includes(args) &&
        read(pid, 'environ').includes(`HOME=${this.home}\0`),
    );
  }

  spawn(args) {
    const [command, ...first] = this.program;
    const child = spawn(command, [...first, ...args], { env: this.env, cwd: this.home });
    const output = { child, stdout: '', stderr: '' };
    this.children.add(child);
    child.on('exit', () => this.children.delete(child));
    child.stdin.on('error', () => {});
    for (const stream of args[0] === 'host' ? ['stderr'] : ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    }
    return output;
  }

  /** Runs a command on a terminal of its own, where all that it prints is `stdout`. */
  inTerminal(args) {
    const { program } = this;
    const command = [...program, ...args].map((word) => `'${word}'`).join(' ');
    this.program = ['script'];
    const terminal = this.spawn(['--quiet', '--return', '--command', command, '/dev/null']);
    this.program = program;
    return terminal;
  }

  async run(args, input = '') {
    const output = this.spawn(args);
    output.child.stdin.end(input);
    const [code] = await once(output.child, 'close');
    return { code, stdout: output.stdout, stderr: output.stderr };
  }

  /** Runs a command that must succeed, and gives its lines of JSON. */
  async json(args, input) {
    const result = await this.run([...args, '--json'], input);
    expect(result, result.stderr).toMatchObject({ code: 0 });
    return parseLines(result.stdout);
  }

  /** Runs a command that must refuse cleanly, and gives what it said. */
  async refusal(args, input) {
    const { code, stderr } = await this.run(args, input);
    expect(code).toBe(1);
    expect(stderr).not.toMatch(/^\s+at |went wrong inside/m);
    expect(stderr.trim().split('\n').length).toBeGreaterThanOrEqual(2);
    return stderr;
  }

  async addAccount(account) {
    return (await this.json(accountArguments(account), `${account.password}\n`))[0];
  }

  importRules(...rules) {
    return this.json(['rules', 'import', '-'], JSON.stringify(rules));
  }

  file(name, content) {
    writeFileSync(join(this.home, name), content);
    return join(this.home, name);
  }

  startHost() {
    this.lastHost = new Host(this.spawn(['host']));
    return this.lastHost;
  }

  /** A host as a browser starts it. Unless told otherwise it offers to show notifications. */
  async host({ presents = true, usedAt = Date.now() } = {}) {
    const host = this.startHost();
    await host.call('hello', { protocol: 1 });
    if (presents) {
      await host.present(usedAt);
    }
    return host;
  }

  async watch(...flags) {
    const output = this.spawn(['watch', '--json', ...flags]);
    await until(() => output.stderr.includes('Watching'));
    return Object.assign(output, { lines: () => parseLines(output.stdout) });
  }

  /** Call once before starting the processes whose clock is to be set later. */
  setClock(clock) {
    const isShifted = this.env.TEST_CLOCK_FILE !== undefined;
    this.env.TEST_CLOCK_FILE = join(this.home, 'clock.json');
    // Whole or not at all, for a process that is reading it just now.
    renameSync(this.file('clock.new', JSON.stringify(clock)), this.env.TEST_CLOCK_FILE);
    if (!isShifted) {
      const shift = `--import=${new URL('shifted-clock.mjs', import.meta.url)}`;
      this.env.NODE_OPTIONS = `${this.env.NODE_OPTIONS ?? ''} ${shift}`;
      return;
    }
    for (const child of this.children) {
      child.kill('SIGUSR2');
    }
  }

  /** Moves the shifted clock on, which the engine takes for a sleep, and waits until it has woken. */
  async sleepFor(time) {
    const wakes = () => this.log().split('woke from sleep').length;
    const before = wakes();
    this.moveClock(time);
    await until(() => {
      // A request has the engine look at the clock, which it otherwise does every four seconds.
      this.lastHost?.call('hello', { protocol: 1 }).catch(() => {});
      return wakes() > before;
    });
  }

  moveClock(time) {
    const clock = JSON.parse(readFileSync(this.env.TEST_CLOCK_FILE, 'utf8'));
    this.setClock({ ...clock, offset: (clock.offset ?? 0) + time });
  }

  /** Another Rulie of the same user, on a copy of the data folder. */
  copy(folder = join(scratchFolder('copy'), 'data')) {
    execFileSync('cp', ['-a', this.env.RULIE_HOME, folder]);
    return this.at(folder);
  }

  at(folder) {
    return Object.assign(new Rulie({ ...this.env, RULIE_HOME: folder }), { folder });
  }

  log() {
    return readFileSync(join(this.folder, 'rulie.log'), 'utf8');
  }

  query(sql) {
    const database = new SqliteHandle(join(this.folder, 'rulie.db'), { readonly: true });
    const rows = database.statement(sql).all();
    database.close();
    return rows;
  }

  change(sql) {
    const database = new SqliteHandle(join(this.folder, 'rulie.db'), { timeout: 10_000 });
    database.execute(sql);
    database.close();
  }

  /** Every byte in the data folder, for looking for what must not be there. */
  storedBytes() {
    const paths = readdirSync(this.folder).map((name) => join(this.folder, name));
    return Buffer.concat(
      paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path)),
    );
  }
}

export function accountArguments({ password: _, folders = [], ...fields }) {
  const flags = Object.entries(fields).flatMap(([name, value]) => [`--${name}`, String(value)]);
  return [
    'accounts',
    'add',
    ...flags,
    ...folders.flatMap((folder) => ['--folder', folder]),
    '--password-stdin',
  ];
}

function kill(pid) {
  try {
    process.kill(Number(pid), 'SIGKILL');
  } catch {
    // It has ended by itself meanwhile.
  }
}
