import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { countOf } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { decodeSavedText } from '../../base/saved-text.ts';
import { MOST_FILE_BYTES } from '../../rules/files/rules-export.ts';
import { writePrivateFile } from '../../system/data-folder.ts';
import { withApi } from '../engine/engine-access.ts';
import { type OutputOptions, print, printRemark } from '../output/print.ts';
import { GUESSED_CHARSET, readInputFile } from '../prompts/text-file.ts';

const TOO_LARGE = new RulieError('BAD_FILE', 'The file is larger than any backup of Rulie.');

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .argument('<file>', 'where to write it, or - for standard output')
    .description('save accounts, rules, settings, mutes and destinations, without any secret')
    .action(backUp);
  program
    .command('restore')
    .argument('<file>', 'a backup, or - for standard input')
    .description('merge a backup into what is here')
    .action(restore);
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

async function restore(file: string, options: OutputOptions): Promise<void> {
  const { text, isGuessed } = await readBackup(file);
  const report = await withApi((call) => call('backup.restore', { text }));
  const { accounts, rules, mutes, warnings } = report;
  print(
    options,
    report,
    `Restored ${countOf(accounts.length, 'account')}, ${countOf(rules, 'rule')}, ${countOf(mutes, 'mute')} and the settings.`,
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
  if (isGuessed) {
    printRemark(GUESSED_CHARSET);
  }
  warnings.forEach(printRemark);
}
