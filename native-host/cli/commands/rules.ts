import type { Command } from 'commander';
import { type Call, listAll } from '../../api/paging.ts';
import { countOf } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { decodeSavedText } from '../../base/saved-text.ts';
import {
  exportRules,
  MOST_FILE_BYTES,
  oversizeFile,
  refuseOversizeFile,
} from '../../rules/files/rules-export.ts';
import { STARTERS, starterRule } from '../../rules/files/starter-rules.ts';
import type { Rule } from '../../rules/model.ts';
import { idsOf, passesMailOn, withRuleAt } from '../../rules/order.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { describeRule } from '../../rules/wording/wording.ts';
import { inEnglish } from '../../words/english.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findRules } from '../engine/look-up.ts';
import {
  type OutputOptions,
  print,
  printIfEmpty,
  printJson,
  printRemark,
} from '../output/print.ts';
import { wordRuleWarning } from '../output/rule-warnings.ts';
import { GUESSED_CHARSET, readInputFile } from '../prompts/text-file.ts';

export function addRulesCommand(program: Command): void {
  const rules = program.command('rules').description('import, export, list, move or remove rules');
  rules
    .command('import')
    .argument('<file>', "a rules file, Gmail's or Thunderbird's filters, or - for standard input")
    .option('--silence', 'switch on the filters that archive, delete or mark read, as never rules')
    .description('add the rules of a file; a known id replaces its rule')
    .action(importRules);
  rules
    .command('export')
    .description('print all rules as a rules file')
    .action(apiAction(printRules));
  rules
    .command('starter')
    .description("print the first run's rules as a rules file")
    .action(printStarters);
  rules.command('list').description('list the rules in order').action(apiAction(listRules));
  rules
    .command('move')
    .argument('<rule>', 'its name or id')
    .requiredOption('--to <place>', 'its new place in the list, counting from 1')
    .description('change the order in which the rules get a mail')
    .action(apiAction(moveRule));
  rules
    .command('remove')
    .argument('<rule...>', 'names or ids')
    .description('delete rules and drop their pending notifications')
    .action(apiAction(removeRules));
}

async function importRules(
  path: string,
  options: OutputOptions & { silence?: boolean },
): Promise<void> {
  const bytes = await readInputFile(path, MOST_FILE_BYTES, oversizeFile());
  const { text, isGuessed } = await decodeSavedText(bytes);
  refuseOversizeFile(text);
  const { report, hiding, losses } = await withApi(async (call) => {
    const found = options.silence ? (await call('rules.review', { text })).rules : [];
    const hiding = found.filter(({ shouldExclude }) => shouldExclude).map(({ rule }) => rule);
    const report = await call('rules.import', { text, asExcludes: idsOf(hiding) });
    return { report, hiding, losses: await describeLossesOfVips(call) };
  });
  const { added, replaced, unchanged } = report;
  const summary = `${countOf(added, 'rule')} added, ${replaced} replaced, ${unchanged} already there${report.leftOut.length > 0 ? `, ${report.leftOut.length} left out` : ''}.`;
  print(options, report, summary);
  for (const { name, source, reason } of report.leftOut) {
    printRemark(`Left out "${name}", because ${reason}. Its criteria: ${source}`);
  }
  if (report.format !== 'rulie' && added > 0) {
    const hint = options.silence
      ? ', since none hides mail'
      : '; --silence switches on those that hide mail';
    const which =
      hiding.length > 0
        ? 'Filters that hide mail now silence it. The other new rules are switched off.'
        : `The new rules are switched off${hint}.`;
    printRemark(`${which} Review them in the extension, or in "rulie rules export".`);
  }
  if (isGuessed) {
    printRemark(GUESSED_CHARSET);
  }
  [...report.warnings, ...losses].forEach(printRemark);
}

/** An imported rule goes below the VIPs' rule, which may keep the very mail that it was written for. */
async function describeLossesOfVips(call: Call): Promise<string[]> {
  if (!(await listAll(call, 'preferences.list', {})).some(({ kind }) => kind === 'vip')) {
    return [];
  }
  const rules = await listAll(call, 'rules.list', {});
  const losses = (await call('rules.warnings', {})).filter(({ kind }) => kind === 'losesVips');
  return losses.map((loss) => {
    const name = rules.find(({ id }) => id === loss.ruleId)?.name;
    return `The rule "${name}" ${wordRuleWarning(loss).join(' ')}`;
  });
}

async function printRules(call: Call, options: OutputOptions): Promise<void> {
  printRulesFile(await listAll(call, 'rules.list', {}), options);
}

async function printStarters(options: OutputOptions): Promise<void> {
  const { parseRule } = await import('../../rules/files/parse-rule.ts');
  printRulesFile(
    STARTERS.map((starter) => parseRule(starterRule(starter), localZone)),
    options,
  );
}

function printRulesFile(rules: Rule[], { json }: OutputOptions): void {
  if (json) {
    printJson({ rules });
  } else {
    process.stdout.write(exportRules(rules));
  }
}

async function listRules(call: Call, options: OutputOptions): Promise<void> {
  const rules = await listAll(call, 'rules.list', {});
  printIfEmpty(options, rules, 'No rules, so Rulie stays silent. "rulie rules import" adds some.');
  const warnings = options.json ? [] : await call('rules.warnings', {});
  const accounts = await listAll(call, 'accounts.list', {});
  for (const [index, rule] of rules.entries()) {
    const own = warnings.filter(({ ruleId }) => ruleId === rule.id);
    const remarks = own.map((each) => `  ! It ${wordRuleWarning(each).join(' ')}`);
    const heading = `${index + 1}. ${rule.name}${rule.enabled ? '' : ' (off)'}  ${rule.id}`;
    const passing = passesMailOn(rule, rules) ? ['  The rules below see its mail too.'] : [];
    print(
      options,
      rule,
      heading,
      `  ${inEnglish(describeRule(rule, accounts))}`,
      ...passing,
      ...remarks,
    );
  }
}

async function moveRule(
  call: Call,
  wanted: string,
  options: OutputOptions & { to: string },
): Promise<void> {
  const [rule] = (await findRules(call, [wanted])) as [Rule];
  const rules = await listAll(call, 'rules.list', {});
  const asked = /^\s*\d+\s*$/.test(options.to) ? Number(options.to) : 0;
  if (asked < 1 || asked > rules.length) {
    throw new RulieError('BAD_REQUEST', `--to "${options.to}" is not a place in the list.`, {
      remedy: `Give a whole number from 1 to ${rules.length}. "rulie rules list" shows the order.`,
    });
  }
  const ids = idsOf(withRuleAt(rules, rule, asked - 1));
  await call('rules.order', { ids });
  const { id, name } = rule;
  const place = ids.indexOf(id) + 1;
  const why = place === asked ? '' : ', since fallback rules come last';
  print(options, { id, name, place }, `"${name}" is now rule ${place}${why}.`);
}

async function removeRules(call: Call, names: string[], options: OutputOptions): Promise<void> {
  for (const { id, name } of await findRules(call, names)) {
    await call('rules.delete', { id });
    print(options, { id, name }, `Removed the rule "${name}".`);
  }
}
