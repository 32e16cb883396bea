import type {
  ForeignFormat,
  ImportReport,
  ImportRequest,
  ImportReview,
} from '../../api/imports.ts';
import { inBothForms } from '../../api/words.ts';
import { findLikelySlips } from '../../rules/files/likely-slips.ts';
import { changedRulesOf, type MergedRule, withMerged } from '../../rules/files/merge-rules.ts';
import { refuseOversizeFile } from '../../rules/files/rules-export.ts';
import { BREADTH, breadthOf, withRulesOnTop } from '../../rules/matching/exceptions.ts';
import { isNever, type Rule } from '../../rules/model.ts';
import { idsOf, inOrderOf } from '../../rules/order.ts';
import type { Change } from '../../store/revision-store.ts';
import { loadLocale } from '../../words/load-locale.ts';
import { phrase, type Words } from '../../words/words.ts';
import type { Services } from './services.ts';

type Found = MergedRule & { shouldSilence?: boolean };
type Reading = Omit<ImportReview, 'rules'> & { found: Found[] };

export async function reviewImport(core: Services, request: ImportRequest): Promise<ImportReview> {
  const { found, ...findings } = await readFile(core, request);
  const rules = found.map(({ rule, effect, shouldSilence = false }) => {
    const canExclude = findings.format !== 'rulie' && canSilence(rule);
    const isKnown = effect !== 'added';
    return { rule, effect, isKnown, canExclude, shouldExclude: canExclude && shouldSilence };
  });
  return { ...findings, rules };
}

export async function importRules(core: Services, request: ImportRequest): Promise<ImportReport> {
  const { found, ...findings } = await readFile(core, request);
  const isForeign = findings.format !== 'rulie';
  const merged = found.map((each) =>
    isForeign && canSilence(each.rule) && request.asExcludes?.includes(each.rule.id)
      ? switchedOn(each)
      : each,
  );
  const changed = changedRulesOf(merged);
  const changes = changed.map((after): Change => {
    const { id: key, name } = after;
    return { part: 'rule', key, name, before: core.rules.find(key), after };
  });
  const saved = core.rules.list();
  const list = isForeign ? withFilters(saved, merged) : withMerged(saved, merged);
  const order = idsOf(inOrderOf(list, request.order ?? []));
  const cause = request.undoable ? 'import' : undefined;
  const revisionId = core.revisions.apply({ changes, order }, cause);
  const count = (wanted: MergedRule['effect']): number =>
    merged.filter(({ effect }) => effect === wanted).length;
  const [added, replaced, unchanged] = [count('added'), count('replaced'), count('unchanged')];
  return { added, replaced, unchanged, revisionId, ...findings };
}

async function readFile(
  core: Services,
  { text, stop, language = 'en' }: ImportRequest,
): Promise<Reading> {
  const format = recognise(text);
  if (!format) {
    const found = core.rules.review(text);
    const warnings = changedRulesOf(found).flatMap((rule) => warningsOf(core, rule));
    return { format: 'rulie', found, leftOut: [], ...inBothForms(warnings) };
  }
  const { convertFilters } = await import('../../import/convert.ts');
  const addresses = core.mail.knownAccounts().map(({ email }) => email);
  const { converted, ...findings } = convertFilters(
    text,
    format,
    addresses,
    await loadLocale(language),
  );
  const found = converted.map(({ rule, shouldSilence }): Found => {
    // A rule from an earlier import is left as the user has made it since.
    const known = core.rules.find(rule.id);
    return known
      ? { effect: 'unchanged', rule: known, shouldSilence }
      : { effect: 'added', rule: core.rules.parse({ stop, ...rule }), shouldSilence };
  });
  return { format, found, ...findings };
}

/** By its content, never its name. Gives nothing for what is to be read as Rulie's own JSON. */
function recognise(text: string): ForeignFormat | undefined {
  refuseOversizeFile(text);
  if (/^\s*</.test(text)) {
    return 'gmail';
  }
  // Add-ons put lines of their own before these.
  return /^[ \t]*(version|logging|name)="/m.test(text) ? 'thunderbird' : undefined;
}

function canSilence(rule: Rule): boolean {
  return isNever(rule) && !rule.enabled;
}

function switchedOn({ effect, rule }: MergedRule): MergedRule {
  return { effect: effect === 'added' ? effect : 'replaced', rule: { ...rule, enabled: true } };
}

/** New filters that hide mail go to the top, but below the exceptions to them, such as sign-in codes. */
function withFilters(saved: Rule[], merged: MergedRule[]): Rule[] {
  const changed = merged.filter(({ effect }) => effect !== 'unchanged');
  const hiding = changedRulesOf(changed.filter(({ effect }) => effect === 'added')).filter(isNever);
  const isBroad = (rule: Rule): boolean => breadthOf(rule) > BREADTH.particular;
  const list = withRulesOnTop(withMerged(saved, changed), hiding.filter(isBroad));
  return withRulesOnTop(
    list,
    hiding.filter((rule) => !isBroad(rule)),
  );
}

function warningsOf(core: Services, rule: Rule): Words[] {
  const known = core.mail.knownAccounts();
  const isHomeless = rule.accounts?.every((id) => known.every((account) => account.id !== id));
  const homeless = phrase('warning_onlyAbsentAccounts', rule.name);
  return [
    ...(isHomeless ? [homeless] : []),
    ...findLikelySlips(rule),
    ...warnOfUnknownDestinations(core, rule),
  ];
}

export function warnOfUnknownDestinations({ notifications }: Services, rule: Rule): Words[] {
  return notifications
    .unknownDestinationsOf(rule)
    .map((name) => phrase('warning_absentDestination', rule.name, name));
}
