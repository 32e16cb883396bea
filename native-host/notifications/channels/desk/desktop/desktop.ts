import type { Button } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';

/** One way of showing notifications without a browser. */
export interface Desktop {
  /** Gives true once the system has taken it. */
  show(notification: Notification): Promise<boolean>;
  /** Takes over what an earlier watcher has left on the screen, and gives its ids. */
  recall?(): Promise<string[]>;
  withdraw?(id: string): void;
  close?(): void;
}

/** With no button, the click was on the notification itself. */
export type OnClick = (notificationId: string, button?: Button, activationToken?: string) => void;
