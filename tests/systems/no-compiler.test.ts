import { execFile } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { condaFolder } from '../../scripts/conda-packages.ts';
import { cloneProject } from '../support/project-copy.ts';
import { filter, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';

const scenes = useDovecot();
const PATH = `${join(condaFolder('linux-node'), 'bin')}:${process.env.PATH}`;

async function npmOn22(cwd, ...args) {
  const env = { ...process.env, PATH, NODE_ENV: '', CC: 'false', CXX: 'false' };
  const options = { cwd, env, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)('npm', [...args, '--prefer-offline'], options)).stdout;
}

async function expectNotifying(program) {
  const [rulie, mailbox] = [new Rulie({ PATH }), await scenes.mailbox()];
  rulie.program = program;
  await rulie.json(['--browser', 'chromium']);
  rulie.program = [join(rulie.home, '.local/bin/rulie')];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule('Regex', { filters: [filter('subject', 'regex', '^not c')] }));
  const host = await rulie.host();
  await mailbox.deliver({ subject: 'Not compiled' });
  await host.untilShown('Not compiled');
}

test('on Node 22, a clone, its tarball and its archive need no compiler', {
  timeout: 20 * MINUTE,
}, async () => {
  const [clone, empty] = [cloneProject(), scratchFolder('empty')];
  rmSync(join(clone, 'node_modules'));
  await npmOn22(clone, 'run', 'package');
  expect(existsSync(join(clone, 'node_modules/better-sqlite3/build'))).toBe(false);
  await expectNotifying([join(clone, 'dist/host/rulie.js'), 'install']);

  const tarball = (await npmOn22(clone, 'pack')).trim().split('\n').at(-1);
  writeFileSync(join(empty, 'package.json'), '{}');
  await npmOn22(empty, 'install', join(clone, tarball));
  await expectNotifying([join(empty, 'node_modules/.bin/rulie'), 'install']);

  const unpack = 'tar -xzf "$0"/packages/*.tar.gz --strip-components=1';
  await promisify(execFile)('sh', ['-c', unpack, clone], { cwd: empty });
  await expectNotifying([join(empty, 'install.sh')]);
});
