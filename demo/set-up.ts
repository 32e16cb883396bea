import { join } from 'node:path';
import { DAY, HOUR, MINUTE } from '../native-host/base/durations.ts';
import { type DemoMailbox, startMailbox } from './mailbox.ts';
import { DEMO_ADDRESS, routineAt, sampleAt } from './sample-mail.ts';
import { runRulie } from './stages.ts';

/** Each day of the last week has this many mails, between 7:00 and 22:00. */
const MAILS_A_DAY = 15;

/** As in most inboxes, only some of them are more than routine. */
const SAMPLE_EVERY = 5;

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
  const today = new Date().setHours(0, 0, 0, 0);
  for (let index = 0; index < 8 * MAILS_A_DAY; index += 1) {
    const day = today - (7 - Math.floor(index / MAILS_A_DAY)) * DAY;
    const arrivedAt = day + (7 + (index % MAILS_A_DAY)) * HOUR + ((index * 23) % 60) * MINUTE;
    if (arrivedAt < Date.now()) {
      mailbox.deliver(
        index % SAMPLE_EVERY === 2 ? sampleAt(Math.floor(index / SAMPLE_EVERY)) : routineAt(index),
        arrivedAt,
      );
    }
  }
  return mailbox;
}
