import type { AccountView } from '../../api/account.ts';
import type { RuleWarning } from '../../api/insight.ts';
import { providerOf } from '../../api/providers.ts';
import { atMost } from '../../base/at-most.ts';
import { MINUTE, SECOND } from '../../base/durations.ts';
import type { MailHeaders } from '../../rules/mail.ts';
import { selects } from '../../rules/matching/assess.ts';
import { doesMoreThan } from '../../rules/matching/exceptions.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { needsOf } from '../../rules/matching/needs.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import { asksFor, isAtOnce, type Rule, termsOf } from '../../rules/model.ts';
import { nameOfAccount, nameOfEntry } from '../../rules/rule-accounts.ts';
import { mapInTurns } from './in-turns.ts';
import { judgeEach, listJudgeable } from './last-week.ts';
import { RuleConflicts, type Warning } from './rule-conflicts.ts';
import type { InsightSources } from './sources.ts';

const NAMES_KEPT = 3;

/** Long enough to learn that an account has no Sent folder. */
const SENT_WAIT = 5 * SECOND;

const NO_HEADERS: MailHeaders = { from: [], to: [], cc: [], bcc: [], subject: '', messageId: '' };

/** Switched-on rules that cannot fire, are in conflict with another, or lack what they need. */
export async function findRuleWarnings(sources: InsightSources): Promise<RuleWarning[]> {
  const rules = sources.rules.list().filter(({ enabled }) => enabled);
  if (sources.rules.needsOf().sent && sources.sentChecks.isReading) {
    await atMost(SENT_WAIT, sources.sentChecks.readUnlessRecent(MINUTE));
  }
  const accounts = sources.mail.listAccounts();
  const living = rules.filter(
    (rule) => accounts.length === 0 || accounts.some(({ id }) => appliesTo(rule, id)),
  );
  const lastWeek = living.length > 1 ? await judgeEach(listJudgeable(sources), living) : [];
  const conflicts = new RuleConflicts(living, lastWeek);
  const vips = sources.preferences.list().flatMap(({ kind, name }) => (kind === 'vip' ? name : []));

  function warningsOf(rule: Rule): Warning[] {
    const own = accounts.filter(({ id }) => appliesTo(rule, id));
    const dead =
      findLackOfAccounts(rule, own) ??
      findUnwatchedFolder(rule, own) ??
      conflicts.findStarvation(
        rule,
        own.map(({ id }) => id),
      );
    if (dead) {
      return [dead];
    }
    return [
      findLossOfVips(rule, living, vips) ??
        conflicts.findShadow(rule) ??
        conflicts.findDefeat(rule),
      conflicts.findRepeats(rule),
      ...findSentTrouble(sources, rule, own),
      findUnknownDestinations(sources, rule),
    ];
  }

  const byRule = await mapInTurns(rules, (rule) =>
    warningsOf(rule)
      .filter((warning) => warning !== undefined)
      .map((warning) => ({
        ...warning,
        ruleId: rule.id,
        names: warning.names.slice(0, NAMES_KEPT),
      })),
  );
  return byRule.flat();
}

function findLackOfAccounts(rule: Rule, own: AccountView[]): Warning {
  if (!rule.accounts || own.some(({ enabled }) => enabled)) {
    return undefined;
  }
  const names = rule.accounts.flatMap((entry) => nameOfEntry(rule, entry, own) ?? []);
  return { kind: own.length > 0 ? 'accountsOff' : 'noAccount', names };
}

/** On Gmail a folder may be a label, which needs no watching. */
function findUnwatchedFolder(rule: Rule, own: AccountView[]): Warning {
  const includes = rule.filters.filter(({ type }) => type === 'include');
  const onFolders = includes.filter(({ field }) => field === 'folder');
  const isGmail = (account: AccountView): boolean =>
    account.webmail.startsWith('gmail') || providerOf(account)?.oauth === 'google';
  const isDecisive =
    onFolders.length === includes.length ||
    (rule.filterMatch === 'all' && includes.every(({ joined }) => !joined));
  if (onFolders.length === 0 || !isDecisive || own.length === 0 || own.some(isGmail)) {
    return undefined;
  }
  const headers = { ...NO_HEADERS, folders: own.flatMap(({ folders }) => folders) };
  const isWatched = selects(
    { ...rule, filters: onFolders, filterMatch: 'any' },
    { folded: new FoldedMail({ headers }) },
  );
  return isWatched ? undefined : { kind: 'folderNotWatched', names: onFolders.flatMap(termsOf) };
}

/** Making someone a VIP is meant to get more of their mail through, not less. */
function findLossOfVips(rule: Rule, rules: Rule[], vips: string[]): Warning {
  const taker = rules
    .slice(0, rules.indexOf(rule))
    .find((each) => each.stop && asksFor('vip', each));
  const wantsMailOf = (address: string): boolean => {
    const folded = new FoldedMail({ headers: { ...NO_HEADERS, from: [{ name: '', address }] } });
    return (
      asksFor('needsMe', rule) || asksFor('person', rule) || selects(rule, { folded }) === true
    );
  };
  if (!taker || !doesMoreThan(rule, taker) || !vips.some(wantsMailOf)) {
    return undefined;
  }
  // Any other rule would hold a VIP's mail at night, if it came first.
  const mayGoFirst = isAtOnce(rule) && (rule.urgent || rule.breaksThrough);
  const mend = { ruleId: rule.id, key: 'stop', above: taker.id } as const;
  return { kind: 'losesVips', names: [taker.name], ...(mayGoFirst && { mend }) };
}

function findUnknownDestinations({ notifications }: InsightSources, rule: Rule): Warning {
  const names = notifications.unknownDestinationsOf(rule);
  return names.length > 0 ? { kind: 'unknownDestination', names } : undefined;
}

function findSentTrouble({ mail }: InsightSources, rule: Rule, own: AccountView[]): Warning[] {
  const accounts = needsOf([rule]).sent ? own.filter(({ enabled }) => enabled) : [];
  const warningOf = (kind: RuleWarning['kind'], some: AccountView[]): Warning =>
    some.length > 0 ? { kind, names: some.map(nameOfAccount) } : undefined;
  return [
    warningOf(
      'noSentFolder',
      accounts.filter(({ lacksSentFolder }) => lacksSentFolder),
    ),
    warningOf(
      'sentUnreadable',
      accounts.filter(({ id }) => mail.sent.problemOf(id)),
    ),
  ];
}
