import { Command, Option } from 'commander';
import { VERSION } from '../api/protocol.ts';
import { addAccountsCommand } from './commands/accounts.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addCheckCommand } from './commands/check.ts';
import { addDestinationsCommand } from './commands/destinations.ts';
import { addDoctorCommand } from './commands/doctor.ts';
import { addInstallCommands } from './commands/install.ts';
import { addMutesCommand } from './commands/mutes.ts';
import { addNotificationsCommand } from './commands/notifications.ts';
import { addPauseCommands } from './commands/pause.ts';
import { addRemindersCommand } from './commands/reminders.ts';
import { addReportCommand } from './commands/report.ts';
import { addRulesCommand } from './commands/rules.ts';
import { addSettingsCommand } from './commands/settings.ts';
import { addStatusCommand } from './commands/status.ts';
import { addWatchCommand } from './commands/watch.ts';

export function createProgram(): Command {
  const program = new Command('rulie')
    .description('Tells you about the mail that matters, when you want to hear of it.')
    .version(VERSION)
    .addOption(new Option('--json', 'print one JSON object per line'))
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(withoutSecret(text)) })
    .showHelpAfterError('Add --help to see what the command takes.')
    .addHelpText('after', '\nRULIE_HOME overrides the data folder.')
    // --json may stand anywhere, and each command finds it among its own options.
    .hook('preAction', (root, command) => void command.setOptionValue('json', root.opts().json));
  addInstallCommands(program);
  addDoctorCommand(program);
  addStatusCommand(program);
  addWatchCommand(program);
  addAccountsCommand(program);
  addRulesCommand(program);
  addCheckCommand(program);
  addNotificationsCommand(program);
  addReportCommand(program);
  addPauseCommands(program);
  addMutesCommand(program);
  addRemindersCommand(program);
  addDestinationsCommand(program);
  addSettingsCommand(program);
  addBackupCommands(program);
  return program;
}

/** Someone who guesses at `--password=...` or `--url=...` must not have it echoed into a log. */
function withoutSecret(text: string): string {
  return text
    .replace(/^error: /, 'rulie: ')
    .replace(/(--(?:pass|url|token|secret)[\w-]*)=.*'/, "$1'");
}
