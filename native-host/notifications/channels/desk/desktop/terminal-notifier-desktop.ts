import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { buttonsOf } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';
import { SECOND } from '../../../../base/durations.ts';
import { findDataFolder } from '../../../../system/data-folder.ts';
import { ownScript } from '../../../../system/own-build.ts';
import { runProgram } from '../../../../system/run-program.ts';
import type { Locale } from '../../../../words/render.ts';
import { type Desktop, labelOf, type OnClick } from './desktop.ts';

const BUNDLED = 'vendor/mac.noindex/terminal-notifier.app/Contents/MacOS/terminal-notifier';
const HOMEBREW_PATHS = ['/opt/homebrew/bin/terminal-notifier', '/usr/local/bin/terminal-notifier'];

/** The bundled one answers only when the notification ends, but fails at once. */
const FAILS_WITHIN = SECOND;
const CLICKABLE_SECONDS = 3600;

/**
 * The terminal-notifier that node-notifier carries, which has buttons and is built for Intel.
 * node-notifier itself would pass the text as arguments.
 */
export function bundledNotifier(
  onClick: OnClick,
  program = join(dirname(createRequire(import.meta.url).resolve('node-notifier')), BUNDLED),
): Desktop {
  async function showUntilEnd(notification: Notification, locale: Locale): Promise<boolean> {
    const { id, count } = notification;
    const buttons = buttonsOf(notification);
    const words = buttons.map((each) => labelOf(each, count, locale));
    const actions = words.length > 0 ? ['-actions', words.join()] : [];
    const args = [...actions, '-timeout', `${CLICKABLE_SECONDS}`, '-json'];
    const { code, stdout } = await notify(program, notification, args);
    const answer = (key: string): string =>
      new RegExp(`"${key}"\\s*:\\s*"(.*?)"`).exec(stdout)?.[1] ?? '';
    const button = buttons[words.indexOf(answer('activationValue'))];
    if (button || /^(contents|action)Clicked$/.test(answer('activationType'))) {
      onClick(id, button);
    }
    return code === 0;
  }
  return {
    show: (notification, locale) =>
      Promise.race([showUntilEnd(notification, locale), delay(FAILS_WITHIN, true, { ref: false })]),
  };
}

/**
 * For Apple Silicon without Rosetta, where the user has installed terminal-notifier. A click on its
 * notification runs a command of Rulie's, where one on AppleScript's opens Script Editor.
 */
export function homebrewNotifier(
  paths = HOMEBREW_PATHS,
  rulie = ['/usr/bin/env', `RULIE_HOME=${findDataFolder()}`, process.execPath, ownScript()],
): Desktop {
  const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  return {
    async show(notification) {
      const program = paths.find((path) => existsSync(path));
      // "exec" comes first because terminal-notifier reads a value that starts with a quote as a
      // property list.
      const onClick = `exec ${[...rulie, 'notifications', 'open', notification.id].map(quote).join(' ')}`;
      const args = ['-execute', onClick];
      return !!program && (await notify(program, notification, args, 8 * SECOND)).code === 0;
    },
  };
}

/** Other users can read the arguments. Only the message can be piped in, so the title is its first line. */
function notify(
  program: string,
  { id, title, message, sound }: Notification,
  more: string[],
  timeout?: number,
): ReturnType<typeof runProgram> {
  const args = ['-group', id, '-title', 'Rulie', ...(sound ? ['-sound', 'default'] : []), ...more];
  return runProgram(program, args, { input: `${title}\n${message}`, timeout });
}
