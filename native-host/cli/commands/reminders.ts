import type { Command } from 'commander';
import { type Call, listAll } from '../../api/paging.ts';
import type { Reminder } from '../../api/reminder.ts';
import { RulieError } from '../../base/errors.ts';
import { apiAction } from '../engine/engine-access.ts';
import { findReminders } from '../engine/look-up.ts';
import { isoTime, localTime, type OutputOptions, print, printIfEmpty } from '../output/print.ts';
import { parseComingMoment } from '../prompts/typed-moment.ts';

export function addRemindersCommand(program: Command): void {
  const reminders = program
    .command('reminders')
    .description('threads in which you await a reply, or owe one');
  reminders.command('list').description('list the open ones').action(apiAction(list));
  reminders
    .command('add')
    .argument('<subject>', 'of a mail that you sent in the last two weeks; the newest one counts')
    .requiredOption('--at <time>', 'such as "thursday 9:00"')
    .description('remind you then, if nobody has replied')
    .action(apiAction(add));
  reminders
    .command('remove')
    .argument('<reminder...>', 'subjects or ids')
    .description('end them')
    .action(apiAction(remove));
}

async function list(call: Call, options: OutputOptions): Promise<void> {
  await call('reminders.list', { isFresh: true, limit: 1 });
  const reminders = await listAll(call, 'reminders.list', {});
  printIfEmpty(options, reminders, 'No reminder is open.');
  for (const reminder of reminders) {
    printReminder(options, reminder);
  }
}

async function add(
  call: Call,
  subject: string,
  options: OutputOptions & { at: string },
): Promise<void> {
  const until = parseComingMoment('--at', options.at);
  const wanted = subject.trim().toLowerCase();
  const sent = await call('reminders.sent', {});
  const found = sent.find((each) => each.subject.toLowerCase() === wanted);
  if (!found) {
    throw new RulieError('NOT_FOUND', `No mail "${subject}" was sent in the last two weeks.`, {
      remedy: 'Give its whole subject, with any "Re:".',
    });
  }
  printReminder(options, await call('reminders.add', { id: found.id, until }));
}

async function remove(call: Call, names: string[], options: OutputOptions): Promise<void> {
  for (const { id, subject } of await findReminders(call, names)) {
    await call('reminders.remove', { id });
    print(options, { id, subject }, `Ended the reminder for "${subject}".`);
  }
}

function printReminder(options: OutputOptions, reminder: Reminder): void {
  const { id, kind, account, subject, due } = reminder;
  const json = { id, kind, account, subject, with: reminder.with, due: isoTime(due) };
  const what = kind === 'toAnswer' ? 'to answer' : 'awaiting a reply from';
  print(options, json, `${localTime(due)}  ${what} ${reminder.with} | ${subject}  ${id}`);
}
