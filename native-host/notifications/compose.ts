import { ACTIONS, type Action } from '../api/actions.ts';
import type { Notification } from '../api/notification.ts';
import type { Rule } from '../rules/model.ts';
import type { Entry } from '../store/schedule-store.ts';
import { type Group, groupByMail } from './grouping.ts';
import type { NotificationParts } from './parts.ts';
import { MAILS_NAMED, nameOfRule, wordMail, wordSeveral } from './wording.ts';

const RULES_NAMED = 20;

export function rulesOf(entries: Entry[], { findRule }: NotificationParts): Rule[] {
  return [...new Set(entries.map(({ ruleId }) => ruleId))].flatMap((id) => findRule(id) ?? []);
}

/** A group's entries as a presenter gets them. */
export function compose(
  { id, kind, entries }: Group,
  parts: NotificationParts,
): Omit<Notification, 'sound'> {
  const { buttons, hideSubjects } = parts.settings();
  const dueMails = groupByMail(entries, (ruleId) => Boolean(parts.findRule(ruleId)?.urgent));
  const ruleIds = new Set([...dueMails, ...entries].map(({ ruleId }) => ruleId));
  const rules = [...ruleIds].slice(0, RULES_NAMED).map((ruleId) => nameOfRule(parts, ruleId));
  const mails = dueMails.slice(0, MAILS_NAMED).map(({ mailId }) => parts.summarise(mailId));
  const count = dueMails.length;
  const heading = kind === 'resumed' ? nameOfHold(entries, parts) : (rules[0] ?? '');
  const words =
    kind === 'mail' && mails[0]
      ? wordMail(mails[0], rules, { hideSubjects })
      : wordSeveral(heading, mails, count, { hideSubjects });
  return {
    id,
    kind: kind === 'resumed' ? 'summary' : kind,
    ...words,
    rules,
    count,
    mails,
    actions: [...new Set([...(buttons.split(',') as Action[]), ...ACTIONS])],
    urgent: rulesOf(entries, parts).some(({ urgent }) => urgent),
  };
}

function nameOfHold(entries: Entry[], { store }: NotificationParts): string {
  const pauseEnd = store.settings.get('pause')?.until ?? 0;
  return entries.some(({ due }) => due <= pauseEnd) ? 'While paused' : 'During quiet hours';
}
