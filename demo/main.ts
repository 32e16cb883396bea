import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../native-host/base/durations.ts';
import type { DemoMailbox } from './mailbox.ts';
import { DEMO_ADDRESS, SAMPLE_MAIL, sampleAt } from './sample-mail.ts';
import { prepareDemo, startWithLastWeek } from './set-up.ts';
import { openStage, type Stage } from './stages.ts';

/** A browser's name, "terminal", or "mailbox" for the mailbox alone. */
const [wanted] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'rulie-demo-'));
const stopping = new AbortController();
let stage = undefined as Stage | undefined;

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => stopping.abort());
}

try {
  await (wanted === 'mailbox' ? runMailbox() : runDemo());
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

async function runDemo(): Promise<never> {
  const mailbox = await prepareDemo(folder);
  stopping.signal.throwIfAborted();
  stage = await openStage(folder, wanted);
  void stage.ended.then(() => stopping.abort());
  console.log('Ctrl-C ends the demo and erases all of it, any account that you add too.\n');
  // Briskly for one round of the samples, then at a pace that can be lived with.
  return sendMail(mailbox, (sent) => (sent < SAMPLE_MAIL.length ? Math.min(1 + 2 * sent, 8) : 45));
}

/** For an installed Rulie, such as a store's reviewer has. */
async function runMailbox(): Promise<never> {
  const mailbox = await startWithLastWeek();
  console.log(`Add this account in Rulie, with "Enter the server myself". Ctrl-C ends the mailbox.
  Email address: ${DEMO_ADDRESS}
  IMAP server: 127.0.0.1
  Security: None (this computer only)
  Port: ${mailbox.port}
  Password: ${mailbox.password}
`);
  return sendMail(mailbox, () => 8);
}

async function sendMail(
  mailbox: DemoMailbox,
  secondsAfter: (sent: number) => number,
): Promise<never> {
  for (let sent = 0; ; sent += 1) {
    await delay(secondsAfter(sent) * SECOND, undefined, { signal: stopping.signal });
    const mail = sampleAt(sent);
    mailbox.deliver(mail);
    console.log(`    (mail arrives from ${mail.from}: ${mail.subject})`);
  }
}
