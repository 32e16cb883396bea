import type { Params, Result } from '../../api/methods.ts';
import { takePage } from '../../api/paging.ts';
import type { Reminder, SentMailView } from '../../api/reminder.ts';
import { followReplies, isSameThread } from '../../attention/open-threads.ts';
import { atMost } from '../../base/at-most.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { namesOfOthers } from '../../notifications/wording/reminders.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import { phrase } from '../../words/words.ts';
import type { SyncParts } from './reminder-sync.ts';
import type { Reminders } from './reminders.ts';

type Services = Pick<SyncParts, 'store' | 'clock' | 'mail' | 'sentChecks'> & {
  reminders: Reminders;
};

/** A list is given as it is stored, rather than wait longer for the servers. */
const LONGEST_LOOK = 20 * SECOND;

export async function listReminders(
  core: Services,
  { isFresh, ...paging }: Params<'reminders.list'>,
): Promise<Result<'reminders.list'>> {
  const { reminders, store } = core;
  if (isFresh && reminders.isInUse) {
    await atMost(LONGEST_LOOK, (await reminders.load()).look());
  }
  const all = store.reminders.list().map((each) => viewOf(core, each));
  return takePage(
    all.sort((a, b) => a.due - b.due),
    paging,
    (each) => each,
  );
}

export async function listSentMail(core: Services): Promise<SentMailView[]> {
  return (await fetchSent(core)).map((each) => {
    const { id, accountId, subject, withNames, since, ...view } = viewOf(core, each);
    return { id, accountId, subject, with: view.with, withNames, sentAt: since };
  });
}

/** On a thread that is open already, it sets the time of that reminder. */
export async function addReminder(
  core: Services,
  { id, until }: Params<'reminders.add'>,
): Promise<Reminder> {
  const { store, reminders } = core;
  refuseIfPast(core, until);
  const sent = (await fetchSent(core)).find((each) => each.id === id);
  if (!sent) {
    throw new RulieError('NOT_FOUND', phrase('error_sentNotFound'));
  }
  const { survey } = await reminders.load();
  for (const accountId of readableIds(core)) {
    await survey.readReplies(accountId, sent.since);
  }
  const followed = followReplies(sent, survey.replies);
  if (!followed) {
    throw new RulieError('ACTION_FAILED', phrase('error_answeredAlready'), {
      remedy: phrase('remedy_answeredAlready'),
    });
  }
  const added = { ...followed, until, isByHand: true };
  store.transaction(() => {
    for (const other of store.reminders.list().filter((each) => isSameThread(each, added))) {
      store.reminders.delete(other.id);
    }
    store.reminders.save(added);
  });
  return viewOf(core, added);
}

export function postponeReminder(
  core: Services,
  { id, until }: Params<'reminders.postpone'>,
): Reminder {
  refuseIfPast(core, until);
  const later = { ...requireReminder(core, id), until, isTold: false, notificationId: undefined };
  core.store.reminders.save(later);
  return viewOf(core, later);
}

export function removeReminder(core: Services, id: string): void {
  const { store, clock } = core;
  const { accountId } = requireReminder(core, id);
  store.transaction(() => {
    store.reminders.delete(id);
    store.reminders.mark('done', id, accountId, clock.now());
  });
}

export async function openReminder(core: Services, id: string): Promise<Result<'reminders.open'>> {
  const reminder = requireReminder(core, id);
  const opening = await core.mail.reader.openReminder(reminder);
  if (opening) {
    return opening;
  }
  const text = await (await core.reminders.load()).survey.readText(reminder);
  if (text === undefined) {
    throw new RulieError('MAIL_UNAVAILABLE', phrase('error_mailMoved'));
  }
  return { text };
}

/** Newest first. */
async function fetchSent(core: Services): Promise<StoredReminder[]> {
  const { survey } = await core.reminders.load();
  const sent = await Promise.all(readableIds(core).map((id) => survey.listSent(id)));
  return sent.flat().sort((a, b) => b.since - a.since);
}

function readableIds({ mail, sentChecks }: Services): string[] {
  return mail.enabledAccountIds().filter((id) => sentChecks.canRead(id));
}

function viewOf({ mail, reminders }: Services, reminder: StoredReminder): Reminder {
  const { id, kind, accountId, subject, others, since } = reminder;
  return {
    ...{ id, kind, accountId, subject, since },
    account: mail.viewAccount(accountId).email,
    with: others.map(({ address }) => address).join(', '),
    withNames: namesOfOthers(reminder),
    due: reminders.dueOf(reminder),
  };
}

function requireReminder({ store }: Services, id: string): StoredReminder {
  const reminder = store.reminders.list().find((each) => each.id === id);
  if (!reminder) {
    throw new RulieError('NOT_FOUND', phrase('error_noReminder'));
  }
  return reminder;
}

function refuseIfPast({ clock }: Services, until: number): void {
  if (until <= clock.now()) {
    throw new RulieError('BAD_REQUEST', phrase('error_reminderPast'));
  }
}
