import type { Notification } from '../../../../api/notification.ts';
import { escapeMarkup } from '../../../../base/display-text.ts';
import { type Locale, render } from '../../../../words/render.ts';
import { phrase } from '../../../../words/words.ts';
import type { Desktop } from './desktop.ts';

const WORD_JOINER = '\u2060';

/** The last resort on Linux: notify-send, through node-notifier. It reports no clicks. */
export const notifySendDesktop: Desktop = {
  async show(notification, locale) {
    const { default: notifier } = await import('node-notifier');
    return new Promise((resolve) => {
      // A mere warning on the program's stderr arrives here as a string.
      notifier.notify(optionsFor(notification, locale), (error) =>
        resolve(!(error instanceof Error)),
      );
    });
  },
};

export function optionsFor(notification: Notification, locale: Locale): object {
  // notify-send takes a leading dash for an option, and backslashes in the body for escapes.
  const shield = (text: string): string => text.replace(/^-/, `${WORD_JOINER}-`);
  const { title, message } = withoutMail(notification, locale);
  const body = escapeMarkup(message).replaceAll('\\', '\\\\');
  return { title: shield(title), message: shield(body), 'app-name': 'Rulie', icon: 'mail-unread' };
}

/** Other users can read a program's arguments, so notify-send learns nothing of any mail. Even a rule's name may be a sender's. */
function withoutMail(
  notification: Notification,
  locale: Locale,
): Pick<Notification, 'title' | 'message'> {
  const { kind, count } = notification;
  if (kind === 'notice') {
    return notification;
  }
  const counted = phrase(kind === 'reminder' ? 'remindersTitle' : 'newMails', count);
  return { title: 'Rulie', message: render(counted, locale) };
}
