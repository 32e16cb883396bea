import { buttonsOf, wordButton } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';
import { escapeMarkup } from '../../../../base/display-text.ts';
import type { Desktop, OnClick } from './desktop.ts';

/** The helper for macOS answers only when the notification ends, but fails at once. */
const FAILS_WITHIN_MS = 1000;
const CLICKABLE_SECONDS = 3600;
const WORD_JOINER = '\u2060';

/** Shows through node-notifier: macOS's Notification Center, or notify-send. */
export class NotifierDesktop implements Desktop {
  constructor(
    private readonly onClick: OnClick,
    private readonly platform: NodeJS.Platform = process.platform,
  ) {}

  async show(notification: Notification): Promise<boolean> {
    const { default: notifier } = await import('node-notifier');
    return new Promise((resolve) => {
      if (this.platform === 'darwin') {
        setTimeout(() => resolve(true), FAILS_WITHIN_MS);
      }
      notifier.notify(optionsFor(notification, this.platform), (error, response, details) => {
        // A mere warning on the helper's stderr arrives here as a string.
        resolve(!(error instanceof Error));
        const chosen = String(details?.activationValue ?? response).toLowerCase();
        const action = buttonsOf(notification).find(
          (each) => wordButton(each, notification.count).toLowerCase() === chosen,
        );
        if (action || response === 'activate' || response === 'contentsclicked') {
          this.onClick(notification.id, action);
        }
      });
    });
  }
}

export function optionsFor(notification: Notification, platform: NodeJS.Platform): object {
  const { id, title, message, printable, count, sound } = notification;
  const actions = buttonsOf(notification).map((each) => wordButton(each, count));
  const buttons = actions.length > 0 ? { actions } : {};
  if (platform === 'darwin') {
    return {
      title,
      message,
      ...buttons,
      sound: sound !== null,
      group: id,
      timeout: CLICKABLE_SECONDS,
    };
  }
  // notify-send takes a leading dash for an option, and backslashes in the body for escapes.
  const shield = (text: string): string => text.replace(/^-/, `${WORD_JOINER}-`);
  // Other users can read its arguments, so it gets no code and no mail text.
  const words = printable ?? { title, message };
  const body = escapeMarkup(words.message).replaceAll('\\', '\\\\');
  return {
    title: shield(words.title),
    message: shield(body),
    'app-name': 'Rulie',
    icon: 'mail-unread',
  };
}
