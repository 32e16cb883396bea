import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { MINUTE } from '../../base/durations.ts';
import { ownScript } from '../../system/own-build.ts';
import { handOver } from './hand-over.ts';

/** A command that fails this often in a row, each time within `STEADY_AFTER`, would only fail again. */
const MOST_QUICK_FAILURES = 5;
const STEADY_AFTER = MINUTE;

/** Runs a command of Rulie's, and again whenever it crashes, as systemd and launchd would. */
export async function supervise(args: string[]): Promise<void> {
  const script = ownScript();
  let child: ChildProcess | undefined;
  process.once('exit', () => child?.kill());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => process.exit());
  }
  let quickFailures = 0;
  while (quickFailures < MOST_QUICK_FAILURES) {
    const startedAt = performance.now();
    child = spawn(process.execPath, [script, ...args], { stdio: 'inherit' });
    const [code] = await once(child, 'exit');
    if (code === 0) {
      return;
    }
    // An upgrade has removed this build.
    if (!existsSync(script)) {
      handOver(() => process.exit());
      return;
    }
    quickFailures = performance.now() - startedAt < STEADY_AFTER ? quickFailures + 1 : 0;
  }
  process.exitCode = 1;
}
