import type { Notification } from '../../api/notification.ts';

/** `unknown` means that it may have been shown: the presenter died or did not answer. */
export type Showing = 'shown' | 'refused' | 'unknown';

export interface Presenter {
  readonly isReady: boolean;
  readonly isFailing: boolean;
  show(notification: Notification): Promise<Showing>;
  withdraw(id: string): void;
}
