import type { MailReader } from '../../mail/mail-reader.ts';
import type { RuleEngine } from '../../rules/rule-engine.ts';
import type { Store } from '../../store/store.ts';
import type { RecentMail } from './recent-mail.ts';

/** What Activity and the preview read of the running core. */
export interface InsightSources {
  store: Store;
  rules: RuleEngine;
  recent: RecentMail;
  mail: { reader: MailReader };
}
