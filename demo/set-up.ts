import { join } from 'node:path';
import { HOUR } from '../native-host/base/durations.ts';
import { type DemoMailbox, startMailbox } from './mailbox.ts';
import { DEMO_ADDRESS, sampleAt } from './sample-mail.ts';
import { runRulie } from './stages.ts';

const PAST_MAILS = 80;
const PAST_MAIL_EVERY = 2.03 * HOUR;

/** Gives this process, and all that it starts, a Rulie in `folder` with a week of mail and rules. */
export async function prepareDemo(folder: string): Promise<DemoMailbox> {
  // Nothing of the demo goes into the user's own data or keychain.
  process.env.RULIE_HOME = join(folder, 'data');
  process.env.RULIE_KEYCHAIN = 'off';

  const mailbox = await startWithLastWeek();
  const server = ['--host', '127.0.0.1', '--port', String(mailbox.port), '--security', 'none'];
  const account = ['--email', DEMO_ADDRESS, ...server, '--password-stdin'];
  await runRulie(['accounts', 'add', ...account], mailbox.password);
  await runRulie(['rules', 'import', '-'], await runRulie(['rules', 'starter']));
  await runRulie(['rules', 'import', 'demo/sample-rules.json']);
  return mailbox;
}

export async function startWithLastWeek(): Promise<DemoMailbox> {
  const mailbox = await startMailbox();
  for (let age = PAST_MAILS; age > 0; age -= 1) {
    mailbox.deliver(sampleAt(age), Date.now() - age * PAST_MAIL_EVERY);
  }
  return mailbox;
}
