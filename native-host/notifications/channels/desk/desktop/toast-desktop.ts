import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { BUTTONS, type Button, buttonsOf } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';
import { SECOND } from '../../../../base/durations.ts';
import { runProgram } from '../../../../system/run-program.ts';
import { LANGUAGES } from '../../../../words/languages.ts';
import { loadLocale } from '../../../../words/load-locale.ts';
import type { Locale } from '../../../../words/render.ts';
import { type Desktop, labelOf, type OnClick } from './desktop.ts';

/**
 * The helper gives no sign of success before its toast ends, which takes about seven seconds. One
 * that runs longer is showing it. This stays under the time that the engine waits for an answer.
 */
const FAILS_WITHIN = 8 * SECOND;

/** Clicked, hidden, dismissed, timed out, button, text. A failure is -1, which arrives as 4294967295. */
const ENDINGS = [0, 1, 2, 3, 4, 5];

export interface ToastParts {
  onClick: OnClick;
  helper: string;
  /** The same in every run, so that a click on a toast from before a restart arrives too. */
  pipe: string;
  /** Gives nothing where Windows has no id for Rulie. */
  findAppId(): Promise<string | undefined>;
}

/**
 * Windows toasts, through SnoreToast. node-notifier would miss its failures, and stop listening for
 * a click as soon as a toast moves to the notification centre.
 */
export class ToastDesktop implements Desktop {
  private readonly server: Server;
  private readonly pipe: Promise<string>;
  private appId: Promise<string | undefined> | undefined;

  constructor(private readonly parts: ToastParts) {
    this.server = createServer((socket) => {
      buffer(socket).then(
        (bytes) => this.onReport(bytes),
        () => {},
      );
    }).unref();
    // If another watcher has the pipe, this one uses a name of its own.
    this.pipe = this.listen(parts.pipe).catch(() => this.listen(`${parts.pipe}-${process.pid}`));
  }

  async show(notification: Notification, locale: Locale): Promise<boolean> {
    const { id, title, message, count, sound } = notification;
    const buttons = buttonsOf(notification).map((each) => labelOf(each, count, locale));
    const showing = this.run([
      // SnoreToast refuses an empty text.
      ...['-t', title || ' ', '-m', message || ' ', '-id', id, '-pipeName', await this.pipe],
      ...(buttons.length > 0 ? ['-b', buttons.join(';')] : []),
      ...(sound ? [] : ['-silent']),
      ...(await this.identity()),
    ]);
    return Promise.race([showing, delay(FAILS_WITHIN, true, { ref: false })]);
  }

  withdraw(id: string): void {
    void this.identity().then((identity) => this.run(['-close', id, ...identity]));
  }

  close(): void {
    this.server.close();
  }

  private async listen(pipe: string): Promise<string> {
    await once(this.server.listen(pipe), 'listening');
    return pipe;
  }

  private async identity(): Promise<string[]> {
    this.appId ??= this.parts.findAppId();
    const appId = await this.appId;
    return appId ? ['-appID', appId] : [];
  }

  private async run(args: string[]): Promise<boolean> {
    const { code, stderr } = await runProgram(this.parts.helper, args);
    return ENDINGS.includes(code ?? -1) && !stderr.includes('Notifications are disabled');
  }

  /** Such as `action=buttonClicked;notificationId=ID;button=Archive;`. */
  private async onReport(bytes: Buffer): Promise<void> {
    const pairs = bytes.toString('utf16le').replaceAll('\0', '').split(';');
    const { action, notificationId, button } = Object.fromEntries(
      pairs.map((pair) => pair.split('=')),
    );
    const pressed = action === 'buttonClicked' ? await findButton(button ?? '') : undefined;
    if (notificationId && (action === 'clicked' || pressed)) {
      this.parts.onClick(notificationId, pressed);
    }
  }
}

/** The language may have changed since the toast was shown, so each is tried. */
async function findButton(label: string): Promise<Button | undefined> {
  const count = Number(label.replace(/\D/g, '') || 1);
  for (const language of LANGUAGES) {
    const locale = await loadLocale(language);
    const button = BUTTONS.find((each) => labelOf(each, count, locale) === label);
    if (button) {
      return button;
    }
  }
  return undefined;
}
