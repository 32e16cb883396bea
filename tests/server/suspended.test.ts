import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function watchRunningTheEngine() {
  const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule());
  const watch = await rulie.watch('--no-desktop');
  async function stopBy(signal) {
    watch.child.kill(signal);
    await until(() => / T /.test(readFileSync(`/proc/${watch.child.pid}/stat`, 'utf8')));
  }
  return { mailbox, rulie, watch, stopBy };
}

test('on Ctrl-Z the watcher hands the engine to a browser, and joins again when resumed', async () => {
  const { mailbox, rulie, watch, stopBy } = await watchRunningTheEngine();
  const host = await rulie.host();
  await stopBy('SIGTSTP');
  await mailbox.deliver({ subject: 'While suspended' });
  await host.untilShown('While suspended');
  await host.settle();
  expect(await rulie.json(['status'])).toMatchObject([
    { enginePid: host.child.pid, problem: null, presenters: ['test'] },
  ]);

  watch.child.kill('SIGCONT');
  await until(async () => (await host.call('status')).presenters.length === 2);
  await host.kill();
  await mailbox.deliver({ subject: 'Resumed' });
  expect(await until(() => watch.lines()[0])).toMatchObject({ mails: [{ subject: 'Resumed' }] });
});

test('with nobody to hand over to, status names the process, and it catches up when resumed', async () => {
  const { mailbox, rulie, watch, stopBy } = await watchRunningTheEngine();
  await stopBy('SIGTSTP');
  expect((await rulie.run(['status'])).stdout).toContain(`kill -CONT ${watch.child.pid}`);
  await mailbox.deliver({ subject: 'While suspended' });
  watch.child.kill('SIGCONT');
  await until(() => watch.lines().length > 0);
  expect(await rulie.json(['status'])).toMatchObject([
    { enginePid: watch.child.pid, problem: null },
  ]);
});

test('an engine that is stopped without warning is named by status, doctor and every browser', async () => {
  const { mailbox, rulie, watch, stopBy } = await watchRunningTheEngine();
  const linked = await rulie.host();
  await stopBy('SIGSTOP');
  const named = expect.stringContaining(`process ${watch.child.pid}`);
  const problem = { code: 'ENGINE_UNRESPONSIVE', message: named };
  const [status, doctor] = await Promise.all([
    rulie.json(['status']),
    rulie.run(['doctor']),
    rulie.importRules(rule('Added meanwhile')),
    expect(rulie.startHost().call('hello', { protocol: 1 })).rejects.toMatchObject(problem),
  ]);
  expect(status).toMatchObject([{ running: true, enginePid: watch.child.pid, problem }]);
  expect(doctor).toMatchObject({ code: 1, stdout: named });
  expect(await until(() => linked.notices[0])).toMatchObject({ message: named });

  watch.child.kill('SIGCONT');
  await until(
    async () =>
      linked.standing.length === 0 && (await linked.call('status')).presenters.length === 2,
  );
  await mailbox.deliver({ subject: 'Resumed' });
  expect(await linked.untilShown('Resumed')).toMatchObject({
    rules: ['Everything', 'Added meanwhile'],
  });
});
