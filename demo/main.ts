import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../native-host/base/durations.ts';
import type { DemoMailbox } from './mailbox.ts';
import { SAMPLE_MAIL, sampleAt } from './sample-mail.ts';
import { prepareDemo } from './set-up.ts';
import { openStage, type Stage } from './stages.ts';

/** A browser's name, or "terminal". */
const [wanted] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'rulie-demo-'));
const stopping = new AbortController();
let stage: Stage | undefined;

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => stopping.abort());
}

try {
  const mailbox = await prepareDemo(folder);
  stopping.signal.throwIfAborted();
  stage = await openStage(folder, wanted);
  void stage.ended.then(() => stopping.abort());
  console.log('Ctrl-C ends the demo and erases all of it, any account that you add too.\n');
  await sendMail(mailbox);
} catch (error) {
  if (!stopping.signal.aborted) {
    console.error(`The demo failed: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
await stage?.close().catch(() => {});
rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
console.log('\nThe demo is over. install/install.sh sets Rulie up for good.');
process.exit();

/** Briskly for one round of the samples, then at a pace that can be lived with. */
async function sendMail(mailbox: DemoMailbox): Promise<never> {
  for (let sent = 0; ; sent += 1) {
    const pause = sent < SAMPLE_MAIL.length ? Math.min(1 + 2 * sent, 8) * SECOND : 45 * SECOND;
    await delay(pause, undefined, { signal: stopping.signal });
    const mail = sampleAt(sent);
    mailbox.deliver(mail);
    console.log(`    (mail arrives from ${mail.from}: ${mail.subject})`);
  }
}
