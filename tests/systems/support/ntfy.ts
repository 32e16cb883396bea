import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { condaFolder } from '../../../scripts/conda-packages.ts';
import { freePort, stopProcess } from '../../support/processes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { until } from '../../support/until.ts';

const PROGRAM = join(condaFolder('ntfy'), 'bin/ntfy');

/** A real ntfy server on loopback, which keeps its messages over a restart. */
export class Ntfy {
  folder = scratchFolder('ntfy');
  topic = `topic-${crypto.randomUUID()}`;

  /** `settings` are those of its server.yml. */
  static async start(settings = {}) {
    const ntfy = new Ntfy();
    ntfy.port = await freePort();
    ntfy.url = `http://127.0.0.1:${ntfy.port}/${ntfy.topic}`;
    ntfy.env = { NTFY_CONFIG_FILE: join(ntfy.folder, 'server.yml') };
    await ntfy.up(settings);
    onTestFinished(() => ntfy.down());
    return ntfy;
  }

  async up(settings = {}) {
    const own = {
      'listen-http': `127.0.0.1:${this.port}`,
      'cache-file': 'cache.db',
      'auth-file': 'auth.db',
      // The tests' own polling counts too.
      'visitor-request-limit-burst': 100_000,
    };
    writeFileSync(this.env.NTFY_CONFIG_FILE, JSON.stringify({ ...own, ...settings }));
    this.child = spawn(PROGRAM, ['serve'], { cwd: this.folder, env: this.env, stdio: 'ignore' });
    await until(() => fetch(new URL('/v1/health', this.url)).catch(() => false));
  }

  down() {
    return stopProcess(this.child);
  }

  /** Gives an access token of that user. */
  addUser(name, password) {
    const options = {
      cwd: this.folder,
      env: { ...this.env, NTFY_PASSWORD: password },
      stdio: 'pipe',
    };
    execFileSync(PROGRAM, ['user', 'add', '--role=admin', name], options);
    const { stdout, stderr } = spawnSync(PROGRAM, ['token', 'add', name], options);
    return /tk_\w+/.exec(`${stdout}${stderr}`)[0];
  }

  /** All that a phone would get, in order. */
  async events({ withDelayed = false } = {}) {
    const reply = await fetch(`${this.url}/json?poll=1&scheduled=${Number(withDelayed)}`);
    const lines = (await reply.text()).split('\n');
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  untilEvents(count) {
    return until(async () => {
      const events = await this.events();
      return events.length >= count && events;
    });
  }
}
