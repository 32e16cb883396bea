import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeApp } from '../../../install/program-copy.ts';
import { listFolder, listProgram } from '../../../install/program-files.ts';
import { condaFolder } from '../../../scripts/conda-packages.ts';
import { WINDOWS_KEYRING, WINDOWS_PARTS } from '../../../scripts/windows-parts.ts';
import { freePort, greets } from '../../support/processes.ts';
import { Rulie } from '../../support/rulie.ts';
import { PROJECT, scratchFolder } from '../../support/scratch.ts';
import { until } from '../../support/until.ts';

const USER = 'Zoë Müller';
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

export const HOME = `C:\\users\\${USER}`;
export const NODE = 'C:\\nodejs\\node.exe';

/** A Windows 10 of its own under Wine, with Windows Node and a user whose name has accents. */
export class Wine {
  prefix = scratchFolder('wine');
  token = crypto.randomUUID();
  env = {
    PATH: process.env.PATH,
    HOME: this.prefix,
    USER,
    LANG: 'C.UTF-8',
    WINEPREFIX: this.prefix,
    WINEDEBUG: '-all',
    // No download of Mono or Gecko, no menu entries on the host, and no debugger that waits for a click.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d',
  };

  async start() {
    const log = openSync(join(this.prefix, 'log'), 'a');
    const options = { env: this.env, stdio: ['ignore', log, log] };
    execFileSync('wine', ['winecfg', '/v', 'win10'], options);
    cpSync(join(condaFolder('windows-node'), 'node.exe'), this.pathOf(NODE));
    const dll = 'bcryptprimitives.dll';
    cpSync(join(WINDOWS_PARTS, dll), this.pathOf(`C:\\windows\\system32\\${dll}`));
    cpSync(beside('wine-shell.mjs'), this.pathOf('C:\\shell.mjs'));
    this.port = await freePort();
    spawn('wine', [NODE, 'C:\\shell.mjs', this.port, this.token], options);
    await until(() => greets(this.port));
  }

  stop() {
    for (const flag of ['--kill', '--wait']) {
      spawnSync('wineserver', [flag], { env: this.env });
    }
  }

  /** Where a Windows path lies on this side. */
  pathOf(path) {
    return join(this.prefix, 'drive_c', ...path.split('\\').slice(1));
  }

  /** A `Rulie` that runs this Windows command, with its usual data folder. */
  command(words, env = {}) {
    const rulie = new Rulie();
    const settings = JSON.stringify({ port: this.port, token: this.token, env });
    rulie.program = [process.execPath, beside('wine-client.mjs'), settings, ...words];
    return rulie;
  }

  /** Today's build with Windows' packages, as a download. Each name is another build. Gives its folder. */
  download(name, { hasOwnNode = false } = {}) {
    const folder = `${HOME}\\Downloads\\${name}`;
    const [root, dist] = [this.pathOf(folder), join(PROJECT, 'dist')];
    const sqlite = 'node_modules/better-sqlite3-prebuilt/prebuilds/win32-x64.node';
    rmSync(root, { recursive: true, force: true });
    mkdirSync(root, { recursive: true });
    writeApp(
      join(root, 'app'),
      new Map([
        ...listProgram(dist, ['better-sqlite3-prebuilt', 'node-notifier', '@napi-rs/keyring']),
        ...listFolder(dist, 'chrome'),
        ...listFolder(dist, 'firefox'),
        [sqlite, join(PROJECT, sqlite)],
        ...(hasOwnNode ? [['runtime/bin/node.exe', this.pathOf(NODE)]] : []),
      ]),
    );
    cpSync(join(WINDOWS_PARTS, 'package'), join(root, 'app/node_modules', WINDOWS_KEYRING), {
      recursive: true,
    });
    cpSync(join(PROJECT, 'install/archive/install.cmd'), join(root, 'install.cmd'));
    appendFileSync(join(root, 'app/host/rulie.js'), `// ${name}\n`);
    return folder;
  }
}
