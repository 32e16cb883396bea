import type {
  ForeignFormat,
  ImportReport,
  ImportRequest,
  ImportReview,
} from '../../api/imports.ts';
import type { Conversion } from '../../import/convert.ts';
import { findLikelySlips } from '../../rules/files/likely-slips.ts';
import { parseRule } from '../../rules/files/parse-rule.ts';
import { refuseOversizeFile } from '../../rules/files/rules-export.ts';
import { parseRulesFile } from '../../rules/files/rules-file.ts';
import type { Rule } from '../../rules/model.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import type { Services } from './services.ts';

type Found = { rule: Rule; excludes?: unknown };

export async function reviewImport(core: Services, text: string): Promise<ImportReview> {
  const format = recognise(text);
  const review = ({ rule, excludes }: Found): ImportReview['rules'][number] => ({
    rule,
    isKnown: core.rules.find(rule.id) !== undefined,
    canExclude: excludes !== undefined,
  });
  if (!format) {
    const rules = parseRulesFile(text, localZone).map(review);
    const warnings = rules.flatMap(({ rule }) => warningsOf(core, rule));
    return { format: 'rulie', rules, leftOut: [], warnings };
  }
  const { converted, ...findings } = await convert(core, text, format);
  return { format, rules: converted.map(review), ...findings };
}

export async function importRules(core: Services, request: ImportRequest): Promise<ImportReport> {
  const format = recognise(request.text);
  return format ? importForeign(core, request, format) : importOwn(core, request.text);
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

async function convert(core: Services, text: string, format: ForeignFormat): Promise<Conversion> {
  const { convertFilters } = await import('../../import/convert.ts');
  const addresses = core.mail.knownAccounts().map(({ email }) => email);
  return convertFilters(text, format, addresses);
}

function importOwn(core: Services, text: string): ImportReport {
  const { added, replaced, unchanged } = core.rules.import(text);
  const saved = [...added, ...replaced];
  core.notifications.queue.reschedule();
  const accountIds = new Set(core.mail.listAccounts().map(({ id }) => id));
  const warnings = saved
    .filter(({ accounts }) => accounts?.every((id) => !accountIds.has(id)))
    .map(
      ({ name }) =>
        `Rule "${name}" names only accounts that are not here, so it is silent until one is added.`,
    );
  return {
    added: added.length,
    replaced: replaced.length,
    unchanged,
    format: 'rulie',
    leftOut: [],
    warnings: [...warnings, ...saved.flatMap((rule) => warningsOf(core, rule))],
  };
}

function warningsOf(core: Services, rule: Rule): string[] {
  return [...findLikelySlips(rule), ...warnOfUnknownDestinations(core, rule)];
}

export function warnOfUnknownDestinations({ notifications }: Services, rule: Rule): string[] {
  return notifications
    .unknownDestinationsOf(rule)
    .map(
      (name) =>
        `Rule "${rule.name}" names the unknown destination "${name}". It notifies at the desk, and sends there once that is added.`,
    );
}

/** A rule from an earlier import is left as the user has made it since. */
async function importForeign(
  core: Services,
  request: ImportRequest,
  format: ForeignFormat,
): Promise<ImportReport> {
  const { converted, ...findings } = await convert(core, request.text, format);
  const hiding = converted.filter(
    ({ rule, excludes }) => excludes && request.asExcludes?.includes(rule.id),
  );
  const takers = hiding.length > 0 ? [await takerOfExcludes(core, hiding, request.into)] : [];
  const asRules = converted.filter((each) => !hiding.includes(each)).map(({ rule }) => rule);
  const fresh = asRules.filter(({ id }) => !core.rules.find(id));
  const replaced = takers.filter(({ id }) => core.rules.find(id)).length;
  core.rules.save([...fresh, ...takers]);
  const added = fresh.length + takers.length - replaced;
  return { added, replaced, unchanged: asRules.length - fresh.length, format, ...findings };
}

async function takerOfExcludes(
  { rules }: Services,
  hiding: Conversion['converted'],
  into: string | undefined,
): Promise<Rule> {
  const { withExcludes } = await import('../../import/add-excludes.ts');
  const { uuidOf } = await import('../../import/convert.ts');
  const id = uuidOf('all other mail');
  const fresh = {
    id,
    name: 'All other mail',
    enabled: false,
    skipNotified: true,
    filters: [],
    notificationSchedule: { type: 'immediately' },
  };
  const rule = into ? rules.require(into) : (rules.find(id) ?? fresh);
  const filters = withExcludes(
    rule.filters,
    hiding.flatMap(({ excludes = [] }) => excludes),
  );
  return parseRule({ ...rule, filters }, localZone);
}
