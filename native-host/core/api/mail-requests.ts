import { isPreference, SERVER_ACTIONS } from '../../api/actions.ts';
import type { Params, Result } from '../../api/methods.ts';
import type { Opening } from '../../api/notification.ts';
import { ROUTES } from '../../api/routes.ts';
import { atMost } from '../../base/at-most.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import type { Parties } from '../../rules/parties/parties.ts';
import { phrase } from '../../words/words.ts';
import type { Services } from './services.ts';

type Acted = Result<'mail.act'>;

/** For a command that checks many files, a look at Sent this recent is as good as a new one. */
const RECENT = 5 * SECOND;

/** A page says that the server has yet to confirm, rather than wait longer. */
const SERVER_WAIT = 5 * SECOND;

export function act(core: Services, params: Params<'mail.act'>): Acted | Promise<Acted> {
  const { mail, actions, corrections, notifications } = core;
  const { ids, action, until, wait } = params;
  actions.act(ids, action, until);
  const accountIds = mail.actions.workOnMails(ids);
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  const acted = {
    isWaiting: accountIds.some(isDown),
    isOverruled:
      (isPreference(action) && ids.some((id) => corrections.isOverruled(action, id))) || undefined,
    bypassed: action === 'vip' ? corrections.findBypassed(ids[0] ?? '')?.name : undefined,
    backAt: action === 'snooze' ? notifications.views.backAt(ids[0] ?? '') : undefined,
  };
  const asksServer = action === 'undo' || SERVER_ACTIONS.some((each) => each === action);
  return wait && asksServer && !acted.isWaiting ? awaitServer(core, params, accountIds) : acted;
}

async function awaitServer(
  core: Services,
  { ids, action }: Params<'mail.act'>,
  accountIds: string[],
): Promise<Acted> {
  core.changed('notifications');
  await atMost(SERVER_WAIT, core.mail.actions.settled(accountIds));
  const { problem, isWaiting } = core.mail.actions.outcomeOf(ids);
  if (problem) {
    throw RulieError.from(problem);
  }
  const missing = isWaiting ? 0 : core.actions.takeBackIfMissing(ids, action);
  return { isWaiting, missing: missing || undefined };
}

export async function replyToMail(core: Services, mailId: string): Promise<Opening> {
  const opening = await core.mail.reader.reply(mailId);
  core.guard(() => core.actions.markOpened(mailId));
  return opening;
}

export async function openMail(core: Services, mailId: string): Promise<Opening> {
  const opening = await core.mail.reader.open(mailId);
  // A full disk must not keep the mail from opening.
  core.guard(() => core.actions.markOpened(mailId));
  return opening;
}

export async function openNotification(core: Services, id: string): Promise<Opening> {
  const target = core.notifications.targetOf(id);
  if ('reminder' in target) {
    return (await core.mail.reader.openReminder(target.reminder)) ?? { route: ROUTES.waiting };
  }
  return 'mailId' in target ? openMail(core, target.mailId) : target;
}

/** Whoever copies a code has dealt with its mail, as by opening it. */
export async function codeOfNotification(core: Services, id: string): Promise<{ code: string }> {
  const [mailId = ''] = core.notifications.mailIdsOf(id);
  const code = await core.mail.glances.codeOf(mailId);
  if (!code) {
    throw new RulieError('NOT_FOUND', phrase('error_codeEnded'), {
      remedy: phrase('remedy_codeEnded'),
    });
  }
  core.guard(() => core.actions.markOpened(mailId));
  return { code: code.value };
}

/** For a mail from a file. Sent is read for it only if a rule needs that folder anyway. */
export async function describeRelations(
  { rules, mail, sentChecks, correspondents }: Services,
  parties: Parties,
): Promise<Result<'mail.relations'>> {
  if (rules.needsOf().sent) {
    await sentChecks.readUnlessRecent(RECENT, rules.needsOf());
  }
  const relations = correspondents.relationsOf(parties);
  return {
    correctedKind: relations.correctedKind() ?? null,
    isFromKnown: Boolean(relations.isFromKnown()),
    isReply: Boolean(relations.isReply()),
    isToOwnAddress: Boolean(relations.isToOwnAddress()),
    preferred: relations.preferred(),
    dealings: relations.dealings(),
    unread: sentChecks.unreadAccountIds().map((id) => mail.viewAccount(id).email),
  };
}
