import { isPreference } from '../../api/actions.ts';
import type { Params, Result } from '../../api/methods.ts';
import type { Opening } from '../../api/notification.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import type { Parties } from '../../rules/parties/parties.ts';
import type { Services } from './services.ts';

/** For a command that checks many files, a look at Sent this recent is as good as a new one. */
const RECENT = 5 * SECOND;

export function act(
  { mail, actions, corrections }: Services,
  { ids, action, until }: Params<'mail.act'>,
): Result<'mail.act'> {
  actions.act(ids, action, until);
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  const isOverruled = isPreference(action) && ids.some((id) => corrections.isOverruled(action, id));
  return {
    isWaiting: mail.actions.workOnMails(ids).some(isDown),
    isOverruled: isOverruled || undefined,
  };
}

export async function openMail(core: Services, mailId: string): Promise<Opening> {
  const opening = await core.mail.reader.open(mailId);
  // A full disk must not keep the mail from opening.
  core.guard(() => core.actions.markOpened(mailId));
  return opening;
}

export async function openNotification(core: Services, id: string): Promise<Opening> {
  const target = core.notifications.targetOf(id);
  return 'mailId' in target ? openMail(core, target.mailId) : target;
}

/** Whoever copies a code has dealt with its mail, as by opening it. */
export async function codeOfNotification(core: Services, id: string): Promise<{ code: string }> {
  const [mailId = ''] = core.notifications.mailIdsOf(id);
  const code = await core.mail.glances.codeOf(mailId);
  if (!code) {
    throw new RulieError('NOT_FOUND', 'This code is no longer offered.', {
      remedy: 'Ask for a new one, or open the mail.',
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
