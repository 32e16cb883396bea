import type { Button } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';
import { type Locale, render } from '../../../../words/render.ts';
import { phrase } from '../../../../words/words.ts';

/** One way of showing notifications without a browser. */
export interface Desktop {
  /** Gives true once the system has taken it. Its title and message are in the locale's language already. */
  show(notification: Notification, locale: Locale): Promise<boolean>;
  /** Takes over what an earlier watcher has left on the screen, and gives its ids. */
  recall?(): Promise<string[]>;
  withdraw?(id: string): void;
  close?(): void;
}

/** With no button, the click was on the notification itself. */
export type OnClick = (notificationId: string, button?: Button, activationToken?: string) => void;

/** A button that acts on several mails says how many. */
export function labelOf(button: Button, count: number, locale: Locale): string {
  return render(phrase(`button_${button}`, count), locale);
}
