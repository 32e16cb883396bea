import type { Notification } from '../../../../api/notification.ts';
import { escapeMarkup } from '../../../../base/display-text.ts';
import type { Desktop } from './desktop.ts';

const WORD_JOINER = '\u2060';

/** The last resort on Linux: notify-send, through node-notifier. It reports no clicks. */
export const notifySendDesktop: Desktop = {
  async show(notification) {
    const { default: notifier } = await import('node-notifier');
    return new Promise((resolve) => {
      // A mere warning on the program's stderr arrives here as a string.
      notifier.notify(optionsFor(notification), (error) => resolve(!(error instanceof Error)));
    });
  },
};

export function optionsFor(notification: Notification): object {
  // notify-send takes a leading dash for an option, and backslashes in the body for escapes.
  const shield = (text: string): string => text.replace(/^-/, `${WORD_JOINER}-`);
  // Other users can read its arguments, so it gets no code and no mail text.
  const { title, message } = notification.printable ?? notification;
  const body = escapeMarkup(message).replaceAll('\\', '\\\\');
  return { title: shield(title), message: shield(body), 'app-name': 'Rulie', icon: 'mail-unread' };
}
