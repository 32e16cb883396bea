import { type Action, USUAL_ACTIONS } from '../../api/actions.ts';
import type { MailSummary, Notification } from '../../api/notification.ts';
import type { Settings } from '../../api/settings.ts';
import { wordingOf } from '../../api/wording.ts';
import type { Delivery } from '../../attention/fate.ts';
import { type KnownAccount, nameOfAccount } from '../../rules/rule-accounts.ts';
import type { Message } from '../../store/message-store.ts';
import { phrase } from '../../words/words.ts';
import { groupByMail, isImmediate, isUrgent } from '../plan/grouping.ts';
import { chooseNamed } from './named-mails.ts';
import { nameOfRule, wordMail, wordRules, wordSeveral } from './wording.ts';

const RULES_NAMED = 20;

interface Sources extends Pick<Settings, 'buttons' | 'hideSubjects'> {
  summarise(mailId: string): MailSummary;
  importanceOf(mailId: string): number;
  /** A phone is told the rule of a single mail. The desk keeps that space for the mail's text. */
  namesRule?: boolean;
  /** For a destination that is to know nothing of the mail. */
  namesOnlyRules?: boolean;
  /** Where there are several, a message names those that its mail came to. */
  accounts: KnownAccount[];
}

/** A message in words. */
export function compose(
  { id, kind, hold, notice }: Message,
  deliveries: Delivery[],
  { summarise, importanceOf, namesRule, namesOnlyRules, accounts, buttons, hideSubjects }: Sources,
): Omit<Notification, 'sound'> {
  if (notice) {
    const { count } = notice;
    return {
      id,
      kind,
      ...wordingOf(notice),
      count,
      rules: [],
      mails: [],
      actions: [],
      urgent: false,
    };
  }
  const dueMails = groupByMail(deliveries);
  const leadsFirst = [...dueMails.map(({ lead }) => lead), ...deliveries];
  const byRule = new Map(leadsFirst.map(({ ruleId, rule }) => [ruleId, rule]));
  const named = [...byRule].slice(0, RULES_NAMED);
  const rules = named.map(([ruleId, rule]) => nameOfRule(ruleId, rule));
  const mails = chooseNamed(
    dueMails.map(({ mailId }) => mailId),
    importanceOf,
  ).map(summarise);
  const count = dueMails.length;
  const heading = hold ? phrase(`held_${hold}`) : wordRules(named.slice(0, 1), 100);
  const accountIds = new Set(dueMails.map(({ lead }) => lead.accountId));
  const own = accounts.length > 1 ? accounts.filter((account) => accountIds.has(account.id)) : [];
  const context = { hideSubjects, accounts: own.map(nameOfAccount) };
  const isRuleNamed =
    namesRule || hideSubjects || deliveries.some(({ reason }) => reason === 'snooze');
  const ruleNames = wordRules(named, 200);
  const ofMails =
    kind === 'mail' && mails[0]
      ? wordMail(mails[0], isRuleNamed ? ruleNames : undefined, context)
      : wordSeveral(heading, mails, count, context);
  const words = namesOnlyRules ? { title: ruleNames, message: phrase('newMails', count) } : ofMails;
  const actions = actionsOf(buttons, deliveries, kind === 'mail' ? mails[0] : undefined);
  return {
    id,
    kind,
    ...wordingOf(words),
    rules,
    count,
    mails,
    actions,
    urgent: deliveries.some(isUrgent),
  };
}

/** The chosen buttons come first. Only a single mail can be corrected, and not one in a forged name. */
function actionsOf(
  buttons: Settings['buttons'],
  deliveries: Delivery[],
  single?: MailSummary,
): Action[] {
  const canCorrect = single?.from.address && !single.cautions?.includes('forged');
  const correction: Action = deliveries.some(isImmediate) ? 'demote' : 'promote';
  const chosen = (buttons.split(',') as Action[])
    .filter((action) => action !== 'demote' || canCorrect)
    .map((action) => (action === 'demote' ? correction : action));
  const rescue: Action[] = single?.cautions?.includes('junk') ? ['notJunk'] : [];
  return [...new Set([...rescue, ...chosen, ...USUAL_ACTIONS])];
}
