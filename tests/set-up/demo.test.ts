import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../support/browser.ts';
import { stopProcess } from '../support/processes.ts';
import { PROJECT, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

/** `npm start` without its build, which would pull dist/ from under the other tests. */
function startDemo(args, env) {
  const [home, temporary] = [scratchFolder('home'), scratchFolder('t')];
  const child = spawn(process.execPath, ['scripts/run.mjs', 'demo/main.ts', ...args], {
    cwd: PROJECT,
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: temporary, ...env },
    detached: true,
  });
  onTestFinished(() => stopProcess(child));
  const demo = { output: '', pressCtrlC };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      demo.output += text;
    });
  }

  async function pressCtrlC() {
    process.kill(-child.pid, 'SIGINT');
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(demo.output).not.toMatch(/failed|cannot|^\s+at /m);
    expect(readdirSync(home)).toEqual([]);
    expect(readdirSync(temporary).filter((name) => name.startsWith('rulie'))).toEqual([]);
  }
  return demo;
}

test('with no display the demo notifies in the terminal, and leaves nothing behind', async () => {
  const demo = startDemo([], {});
  await until(() => demo.output.includes('Your sign-in code is 482 913 | Codes and sign-in links'));
  expect(demo.output.match(/Lunch on Sunday\? \| What needs me/g)).toHaveLength(1);
  expect(demo.output).toContain('Your flight on Friday is cancelled | Alerts');
  await demo.pressCtrlC();
});

test.each([[[]], [['firefox']]])('the demo notifies in a browser (%j)', async (args) => {
  const desktop = await startDesktop();
  const demo = startDemo(args, desktop.env);
  await until(() => desktop.notifications.some(({ body }) => body.includes('Lunch on Sunday?')));
  expect(demo.output).toContain('Rulie is open in');
  await demo.pressCtrlC();
});
