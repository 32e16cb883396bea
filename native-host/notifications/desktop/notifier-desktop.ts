import { escapeMarkup } from '../../api/display-text.ts';
import type { Notification } from '../../api/notification.ts';
import type { Desktop, OnClick } from './desktop.ts';

/** The helpers for macOS and Windows answer only when the notification ends, but fail at once. */
const FAILS_WITHIN_MS = 1000;
const CLICKABLE_SECONDS = 3600;
const WORD_JOINER = '\u2060';

/** Shows through node-notifier: Notification Center, Windows toasts, or notify-send. */
export class NotifierDesktop implements Desktop {
  constructor(
    private readonly onClick: OnClick,
    private readonly platform: NodeJS.Platform = process.platform,
  ) {}

  async show(notification: Notification): Promise<boolean> {
    const { default: notifier } = await import('node-notifier');
    return new Promise((resolve) => {
      if (this.platform === 'darwin' || this.platform === 'win32') {
        setTimeout(() => resolve(true), FAILS_WITHIN_MS);
      }
      notifier.notify(optionsFor(notification, this.platform), (error, response) => {
        // A mere warning on the helper's stderr arrives here as a string.
        resolve(!(error instanceof Error));
        if (response === 'activate' || response === 'contentsclicked') {
          this.onClick(notification.id);
        }
      });
    });
  }
}

export function optionsFor(
  { id, title, message }: Notification,
  platform: NodeJS.Platform,
): object {
  if (platform === 'darwin') {
    return { title, message, group: id, timeout: CLICKABLE_SECONDS };
  }
  if (platform === 'win32') {
    return { title, message, id };
  }
  // notify-send takes a leading dash for an option, and backslashes in the body for escapes.
  const shield = (text: string): string => text.replace(/^-/, `${WORD_JOINER}-`);
  const body = escapeMarkup(message).replaceAll('\\', '\\\\');
  return { title: shield(title), message: shield(body), 'app-name': 'Rulie', icon: 'mail-unread' };
}
