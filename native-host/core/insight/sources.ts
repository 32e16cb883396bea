import type { Correspondents } from '../../attention/correspondents.ts';
import type { Mutes } from '../../attention/mutes.ts';
import type { Preferences } from '../../attention/preferences.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { NotificationEngine } from '../../notifications/notification-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import type { SettingsBook } from '../../store/settings-book.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import type { Corrections } from '../judging/corrections.ts';
import type { RuleRunner } from '../judging/rule-runner.ts';
import type { SentChecks } from '../judging/sent-checks.ts';
import type { RecentMail } from './recent-mail.ts';

/** What Activity and the preview read of the running core. */
export interface InsightSources {
  rules: RuleEngine;
  mail: MailEngine;
  notifications: NotificationEngine;
  runner: RuleRunner;
  recent: RecentMail;
  sentChecks: SentChecks;
  correspondents: Correspondents;
  mutes: Mutes;
  preferences: Preferences;
  corrections: Corrections;
  store: Store;
  clock: Clock;
  settings: SettingsBook;
}
