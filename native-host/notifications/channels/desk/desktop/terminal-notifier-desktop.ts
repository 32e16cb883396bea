import { existsSync } from 'node:fs';
import type { Notification } from '../../../../api/notification.ts';
import { SECOND } from '../../../../base/durations.ts';
import { findDataFolder } from '../../../../system/data-folder.ts';
import { ownScript } from '../../../../system/own-build.ts';
import { runProgram } from '../../../../system/run-program.ts';
import type { Desktop } from './desktop.ts';

const HOMEBREW_PATHS = ['/opt/homebrew/bin/terminal-notifier', '/usr/local/bin/terminal-notifier'];

/** Keeps text that starts with a dash or a bracket from being read as an option or a list. */
const WORD_JOINER = '\u2060';

/**
 * For Apple Silicon without Rosetta, where the user has installed terminal-notifier. A click on its
 * notification runs a command of Rulie's, where one on AppleScript's opens Script Editor.
 */
export const terminalNotifierDesktop: Desktop = {
  async show(notification) {
    const program = HOMEBREW_PATHS.find((path) => existsSync(path));
    const rulie = ['/usr/bin/env', `RULIE_HOME=${findDataFolder()}`, process.execPath, ownScript()];
    const args = argumentsFor(notification, rulie);
    return !!program && (await runProgram(program, args, { timeout: 8 * SECOND })).code === 0;
  },
};

export function argumentsFor(
  { id, title, message, sound }: Notification,
  rulie: string[],
): string[] {
  const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  // "exec" comes first because terminal-notifier reads a value that starts with a quote as a
  // property list.
  const onClick = `exec ${[...rulie, 'notifications', 'open', id].map(quote).join(' ')}`;
  return [
    ...['-group', id, '-title', WORD_JOINER + title, '-message', WORD_JOINER + message],
    ...(sound ? ['-sound', 'default'] : []),
    ...['-execute', onClick],
  ];
}
