import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import type { RestoreItem, RestoreReview } from '../../api/backup.ts';
import type { Call } from '../../api/paging.ts';
import { countOf } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { decodeSavedText } from '../../base/saved-text.ts';
import { MOST_FILE_BYTES } from '../../rules/files/rules-export.ts';
import { writePrivateFile } from '../../system/data-folder.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { type OutputOptions, print, printRemark } from '../output/print.ts';
import { GUESSED_CHARSET, readInputFile } from '../prompts/text-file.ts';

const TOO_LARGE = new RulieError('BAD_FILE', 'The file is larger than any backup of Rulie.');

const EFFECTS: Record<RestoreItem['effect'], string> = {
  added: 'To be added',
  replaced: 'To be replaced',
  kept: 'To be kept as they are here',
  unchanged: 'Here already',
  onlyHere: 'Only here, and left alone',
};

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .argument('<file>', 'where to write it, or - for standard output')
    .description(
      'save accounts, rules, settings, mutes, corrections and destinations, without any secret',
    )
    .action(backUp);
  program
    .command('restore')
    .argument('<file>', 'a backup, or - for standard input')
    .option('--dry-run', 'only list what would be added, replaced and left')
    .description('merge a backup into what is here')
    .action(restore);
  program
    .command('undo')
    .description('take back the last restore, or the last import or deletion made in the pages')
    .action(apiAction(undo));
}

async function backUp(file: string, options: OutputOptions): Promise<void> {
  const { text } = await withApi((call) => call('backup.write', {}));
  if (file === '-') {
    process.stdout.write(text);
    return;
  }
  await refuseOtherFile(file);
  try {
    writePrivateFile(dirname(file), basename(file), text);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new RulieError('BAD_FILE', `${file} cannot be written (${code}).`, {
      remedy: 'Check that its folder exists, that you may write to it, and that the disk has room.',
    });
  }
  print(options, { file }, `Wrote ${file}. It holds no passwords.`);
}

/** A mistyped name must not overwrite a file that is no backup. */
async function refuseOtherFile(file: string): Promise<void> {
  const isFile = existsSync(file) && statSync(file).isFile();
  const saved = isFile ? await readBackup(file).catch(() => undefined) : undefined;
  if (existsSync(file) && saved?.text !== '' && !saved?.text.includes('"rulieBackup"')) {
    throw new RulieError('BAD_FILE', `${file} is there already, and is not a backup of Rulie.`, {
      remedy: 'Give the name of a new file.',
    });
  }
}

async function readBackup(file: string): ReturnType<typeof decodeSavedText> {
  return decodeSavedText(await readInputFile(file, MOST_FILE_BYTES, TOO_LARGE));
}

async function restore(file: string, options: OutputOptions & { dryRun?: boolean }): Promise<void> {
  const { text, isGuessed } = await readBackup(file);
  if (isGuessed) {
    printRemark(GUESSED_CHARSET);
  }
  if (options.dryRun) {
    printReview(options, await withApi((call) => call('backup.review', { text })));
    return;
  }
  const report = await withApi((call) => call('backup.restore', { text, undoable: true }));
  const { accounts, rules, mutes, warnings } = report;
  print(
    options,
    report,
    `Restored ${countOf(accounts.length, 'account')}, ${countOf(rules, 'rule')}, ${countOf(mutes, 'mute')} and the settings.`,
    ...listing('Replaced', report.replaced),
    ...listing('Kept as they are here', report.kept),
    report.revisionId
      ? '"rulie undo" takes this back within an hour.'
      : 'All of it was here already.',
  );
  for (const address of accounts) {
    printRemark(
      `${address} awaits its password or sign-in. Run "rulie accounts update ${address}".`,
    );
  }
  for (const name of report.destinations) {
    printRemark(
      `The destination "${name}" awaits its URL. Run: rulie destinations update "${name}"`,
    );
  }
  warnings.forEach(printRemark);
}

function printReview(options: OutputOptions, review: RestoreReview): void {
  const lines = Object.entries(EFFECTS).flatMap(([effect, heading]) => {
    const items = review.items.filter((item) => item.effect === effect);
    return items.length > 0 ? [`${heading}:`, ...items.map(describeItem)] : [];
  });
  const order = review.reordersRules ? ['The rules would take the order of the backup.'] : [];
  print(options, review, ...lines, ...order, 'Nothing was changed.');
  review.warnings.forEach(printRemark);
}

function describeItem({ part, name, differences }: RestoreItem): string {
  const details = differences.map(
    ({ key, before, after }) =>
      `${key === name ? '' : `${key} `}${before || 'none'} here, ${after} in the backup`,
  );
  return `  ${part} ${name}${details.length > 0 ? ` (${details.join('; ')})` : ''}`;
}

async function undo(call: Call, options: OutputOptions): Promise<void> {
  const [last] = (await call('revisions.list', { limit: 1 })).items;
  if (!last) {
    throw new RulieError('NOT_FOUND', 'There is nothing to undo.', {
      remedy:
        'A restore can be undone for an hour, and so can an import or a deletion in the pages.',
    });
  }
  const { kept } = await call('revisions.revert', { id: last.id });
  const what = last.cause === 'delete' ? `deletion of "${last.name}"` : last.cause;
  const remarks = listing('Left as they are, since you changed them afterwards', kept);
  print(options, { cause: last.cause, name: last.name, kept }, `Undid the ${what}.`, ...remarks);
}

function listing(heading: string, names: string[]): string[] {
  return names.length > 0 ? [`${heading}: ${names.join(', ')}.`] : [];
}
