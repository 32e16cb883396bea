import type { AccountView } from '../../api/account.ts';
import type { RuleWarning } from '../../api/insight.ts';
import { providerOf } from '../../api/providers.ts';
import { atMost } from '../../base/at-most.ts';
import { MINUTE, SECOND } from '../../base/durations.ts';
import { selects } from '../../rules/matching/assess.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { needsOf } from '../../rules/matching/needs.ts';
import { mayRepeat, plainlyOverlap, takesAllMail } from '../../rules/matching/overlap.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import { type Rule, termsOf } from '../../rules/model.ts';
import { nameOfAccount, nameOfEntry } from '../../rules/rule-accounts.ts';
import { judgeEach, listJudgeable, matchingRules } from './last-week.ts';
import type { InsightSources } from './sources.ts';

const NAMES_KEPT = 3;

/** Long enough to learn that an account has no Sent folder. */
const SENT_WAIT = 5 * SECOND;

type Warning = Omit<RuleWarning, 'ruleId'> | undefined;

/** Switched-on rules that cannot fire, repeat another, or lack what they need. */
export async function findRuleWarnings(sources: InsightSources): Promise<RuleWarning[]> {
  const rules = sources.rules.list().filter(({ enabled }) => enabled);
  if (sources.rules.needsOf().sent && sources.sentChecks.isReading) {
    await atMost(SENT_WAIT, sources.sentChecks.readUnlessRecent(MINUTE));
  }
  const accounts = sources.mail.listAccounts();
  const living = rules.filter(
    (rule) => accounts.length === 0 || accounts.some(({ id }) => appliesTo(rule, id)),
  );
  const met = await findRulesThatMet(sources, rules);
  return rules.flatMap((rule) => {
    const own = accounts.filter(({ id }) => appliesTo(rule, id));
    const dead =
      findLackOfAccounts(rule, own) ??
      findUnwatchedFolder(rule, own) ??
      findStarver(rule, own, rules);
    const warnings = dead
      ? [dead]
      : [
          findRepeats(rule, living, met),
          ...findSentTrouble(sources, rule, own),
          findUnknownDestinations(sources, rule),
        ];
    return warnings
      .filter((warning) => warning !== undefined)
      .map((warning) => ({
        ...warning,
        ruleId: rule.id,
        names: warning.names.slice(0, NAMES_KEPT),
      }));
  });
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
  const headers = {
    from: [],
    to: [],
    cc: [],
    bcc: [],
    subject: '',
    messageId: '',
    folders: own.flatMap(({ folders }) => folders),
  };
  const isWatched = selects(
    { ...rule, filters: onFolders, filterMatch: 'any' },
    { folded: new FoldedMail({ headers }) },
  );
  return isWatched ? undefined : { kind: 'folderNotWatched', names: onFolders.flatMap(termsOf) };
}

/** A fallback gets nothing where, in each of its accounts, an ordinary rule selects all mail. */
function findStarver(rule: Rule, own: AccountView[], rules: Rule[]): Warning {
  const greedy = rule.fallback
    ? rules.filter((other) => !other.fallback && takesAllMail(other))
    : [];
  const starvers = own.map(({ id }) => greedy.find((other) => appliesTo(other, id)));
  const [first] = own.length > 0 ? starvers : greedy.filter(({ accounts }) => !accounts);
  return first && starvers.every(Boolean)
    ? { kind: 'starved', names: [first.name], mend: { ruleId: first.id, key: 'fallback' } }
    : undefined;
}

function findRepeats(rule: Rule, rules: Rule[], met: Map<Rule, Set<Rule>>): Warning {
  const others = rules.filter(
    (other) => mayRepeat(rule, other) && (met.get(rule)?.has(other) || plainlyOverlap(rule, other)),
  );
  return others.length > 0
    ? {
        kind: 'repeats',
        names: others.map(({ name }) => name),
        mend: { ruleId: rule.id, key: 'skipNotified' },
      }
    : undefined;
}

/** For each rule, those that matched one of last week's mails along with it. */
async function findRulesThatMet(
  sources: InsightSources,
  rules: Rule[],
): Promise<Map<Rule, Set<Rule>>> {
  const met = new Map(rules.map((rule) => [rule, new Set<Rule>()]));
  const isWorthLooking = rules.some((rule) => rules.some((other) => mayRepeat(rule, other)));
  for (const judged of isWorthLooking ? await judgeEach(listJudgeable(sources), rules) : []) {
    const matching = matchingRules(judged);
    for (const rule of matching) {
      for (const other of matching.slice(0, NAMES_KEPT + 1)) {
        met.get(rule)?.add(other);
      }
    }
  }
  return met;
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
