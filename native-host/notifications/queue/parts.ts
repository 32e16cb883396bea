import type { Account } from '../../api/account.ts';
import type { MailSummary } from '../../api/notification.ts';
import type { Settings } from '../../api/settings.ts';
import type { Circumstances } from '../../attention/fate.ts';
import type { Zone } from '../../rules/time/wall-clock.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import type { Language } from '../../words/languages.ts';

/** What it takes to read and edit the queue. */
export interface QueueParts extends Circumstances {
  store: Store;
  clock: Clock;
  zone: Zone;
  settings(): Settings;
  accounts(): Account[];
}

/** What it takes to send from it. */
export interface DispatchParts extends QueueParts {
  summarise(mailId: string): MailSummary;
  importanceOf(mailId: string): number;
  language(): Language;
  enabledAccountIds(): string[];
  /** Resolves once the account's folders have really been checked, or else at the signal. */
  checkMail(accountId: string, until: AbortSignal): Promise<unknown>;
  /** Asks for the dispatcher's `update` to be called again now. */
  requestUpdate(): void;
  onChange(): void;
}
