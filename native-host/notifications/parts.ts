import type { Glance, MailSummary } from '../api/notification.ts';
import type { Settings } from '../api/settings.ts';
import type { Rule } from '../rules/model.ts';
import type { Zone } from '../rules/time/wall-clock.ts';
import type { Store } from '../store/store.ts';
import type { Presenter } from './presenters/presenter.ts';

/** What notifications need of the rest of Rulie. */
export interface NotificationParts {
  store: Store;
  presenter: Presenter;
  zone: Zone;
  findRule(id: string): Rule | undefined;
  summarise(mailId: string): MailSummary;
  codeOf(mailId: string): Promise<Glance['code']>;
  gistOf(mailId: string): Promise<Glance['gist']>;
  settings(): Settings;
  mailCheckPeriod(): number;
  enabledAccountIds(): string[];
  /** Resolves once the account's folders have really been checked, or else at the signal. */
  checkMail(accountId: string, until: AbortSignal): Promise<unknown>;
  /** Asks for `update` to be called again now. */
  requestUpdate(): void;
  onChange(): void;
}
