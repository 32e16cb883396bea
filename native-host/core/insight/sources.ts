import type { Settings } from '../../api/settings.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import type { Store } from '../../store/store.ts';
import type { RecentMail } from './recent-mail.ts';
import type { Relating } from './relating.ts';

/** What Activity and the preview read of the running core. */
export interface InsightSources {
  store: Store;
  rules: RuleEngine;
  recent: RecentMail;
  relating: Relating;
  mail: MailEngine;
  settings: Settings;
}
