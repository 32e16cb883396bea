import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { HOUR, SECOND } from '../native-host/rules/wall-clock.ts';
import { DEMO_ADDRESS, type DemoMailbox, startMailbox } from './mailbox.ts';
import { SAMPLE_MAIL, type SampleMail } from './sample-mail.ts';
import { openStage, runRulie, type Stage } from './stages.ts';

const PAST_MAILS = 36;

/** A browser's name, or "terminal". */
const [wanted] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'rulie-demo-'));
const stopping = new AbortController();
let stage: Stage | undefined;

// Nothing of the demo goes into the user's own data or keychain.
process.env.RULIE_HOME = join(folder, 'data');
process.env.RULIE_KEYCHAIN = 'off';
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => stopping.abort());
}

try {
  const mailbox = await prepareMailbox();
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

async function prepareMailbox(): Promise<DemoMailbox> {
  const mailbox = await startMailbox();
  for (let age = PAST_MAILS; age > 0; age -= 1) {
    mailbox.deliver(sampleAt(age), Date.now() - age * 4.3 * HOUR);
  }
  const server = ['--host', '127.0.0.1', '--port', String(mailbox.port), '--security', 'none'];
  const account = ['--email', DEMO_ADDRESS, ...server, '--password-stdin'];
  await runRulie(['accounts', 'add', ...account], mailbox.password);
  await runRulie(['rules', 'import', 'demo/sample-rules.json']);
  return mailbox;
}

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

function sampleAt(index: number): SampleMail {
  return SAMPLE_MAIL[index % SAMPLE_MAIL.length] as SampleMail;
}
