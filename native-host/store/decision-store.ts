import { SNOOZE } from '../api/actions.ts';
import type { Activity, Decision, Fate } from '../api/insight.ts';
import type { Database } from './database.ts';
import { IS_MUTED } from './mute-store.ts';

/** True where the rule of the entry `schedule` leaves the mail `mails` out, since the user knows of it. */
export const IS_SKIPPED = `((mails.notified_at IS NOT NULL OR mails.is_opened) AND EXISTS (
  SELECT 1 FROM rules AS own WHERE own.id = schedule.rule_id
    AND own.rule ->> 'skipNotified' AND own.rule ->> 'urgent' IS NOT 1))`;

/** What has become, by now, of the entry `schedule` for the mail `mails`. */
export const FATE_OF_ENTRY = `CASE
  WHEN ${IS_MUTED} THEN 'muted'
  WHEN ${IS_SKIPPED} THEN 'skipped'
  WHEN mails.state != 'unread' THEN mails.state
  WHEN schedule.rule_id NOT IN (SELECT id FROM rules) THEN 'ruleDeleted'
  WHEN (SELECT rule ->> 'enabled' FROM rules WHERE id = schedule.rule_id)
    AND (SELECT fields ->> 'enabled' FROM accounts WHERE id = mails.account_id) THEN 'waiting'
  ELSE 'suspended' END`;

/** Why each mail did or did not notify. */
export class DecisionStore {
  constructor(private readonly database: Database) {}

  add(mailId: string, decisions: Decision[]): void {
    for (const { ruleId, ...detail } of decisions) {
      this.database.run(
        'REPLACE INTO decisions (mail_id, rule_id, detail) VALUES (?, ?, ?)',
        mailId,
        ruleId,
        JSON.stringify(detail),
      );
    }
  }

  matchedRuleIds(mailId: string): string[] {
    const query =
      "SELECT rule_id FROM decisions WHERE mail_id = ? AND detail ->> 'outcome' = 'matched'";
    return this.database.column(query, mailId);
  }

  markShown({ mailId, ruleId }: { mailId: string; ruleId: string }, at: number): void {
    const query =
      "UPDATE decisions SET fate = 'shown', fate_at = ? WHERE mail_id = ? AND rule_id = ?";
    this.database.run(query, at, mailId, ruleId);
  }

  of(mailId: string): Pick<Activity, 'notNew' | 'snoozedUntil' | 'decisions'> {
    const rows = this.database.all<{
      ruleId: string;
      detail: string;
      kind: Fate['kind'] | null;
      at: number;
    }>(
      `SELECT decisions.rule_id AS ruleId, detail, coalesce(fate_at, due) AS at,
         coalesce(fate, iif(due IS NULL, NULL, ${FATE_OF_ENTRY})) AS kind
       FROM decisions JOIN mails ON mails.id = decisions.mail_id
       LEFT JOIN schedule USING (mail_id, rule_id)
       WHERE decisions.mail_id = ? ORDER BY decisions.rowid`,
      mailId,
    );
    const mail = this.database.get<Pick<Activity, 'notNew' | 'snoozedUntil'>>(
      `SELECT not_new AS notNew,
         (SELECT due FROM schedule WHERE mail_id = id AND rule_id = ? AND state = 'unread') AS snoozedUntil
       FROM mails WHERE id = ?`,
      SNOOZE.id,
      mailId,
    );
    const decisions = rows.map(({ ruleId, detail, kind, at }) => ({
      ruleId,
      ...JSON.parse(detail),
      fate: kind && { kind, at },
    }));
    return { notNew: null, snoozedUntil: null, ...mail, decisions };
  }
}
