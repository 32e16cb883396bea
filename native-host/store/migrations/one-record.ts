const TABLES = `
  -- thread is NULL once the headers are cleared. twin is shared by a mail's copies in several accounts.
  ALTER TABLE mails ADD COLUMN thread TEXT;
  ALTER TABLE mails ADD COLUMN twin TEXT;
  CREATE INDEX mails_by_twin ON mails (twin) WHERE twin IS NOT NULL;
  CREATE INDEX mails_by_message_id ON mails (headers ->> 'messageId');

  -- The JSON of a move whose outcome is not known yet.
  ALTER TABLE accounts ADD COLUMN begun_move TEXT;

  CREATE TABLE thread_keys (key TEXT PRIMARY KEY, thread TEXT NOT NULL) STRICT, WITHOUT ROWID;

  -- The thread, or the sender's address.
  ALTER TABLE mutes ADD COLUMN target TEXT NOT NULL DEFAULT '';
  CREATE INDEX mutes_by_target ON mutes (target);

  -- asked_at groups the mails of one action, and is cleared when the user takes that back.
  CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    kind TEXT NOT NULL,
    at INTEGER NOT NULL,
    is_undone INTEGER NOT NULL DEFAULT 0,
    action TEXT,
    asked_at INTEGER,
    due INTEGER,
    mute_id TEXT,
    channel TEXT,
    rule_id TEXT,
    message_id TEXT,
    fate TEXT,
    -- For a telling: it was by a rule with a digest.
    is_digest INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX events_by_mail ON events (mail_id);
  CREATE INDEX events_by_message ON events (message_id) WHERE message_id IS NOT NULL;
  CREATE INDEX events_by_action ON events (asked_at) WHERE asked_at IS NOT NULL;

  -- rule_id has no foreign key: a delivery outlives its rule for a while, so that undo restores it.
  CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    channel TEXT NOT NULL,
    rule_id TEXT NOT NULL,
    reason TEXT NOT NULL,
    cause INTEGER,
    due INTEGER NOT NULL,
    wait INTEGER NOT NULL,
    scheduled_at INTEGER NOT NULL,
    is_asked INTEGER NOT NULL DEFAULT 0,
    message_id TEXT
  ) STRICT;
  CREATE INDEX deliveries_by_due ON deliveries (channel, due);
  CREATE INDEX deliveries_by_mail ON deliveries (mail_id);
  CREATE INDEX deliveries_by_message ON deliveries (message_id) WHERE message_id IS NOT NULL;

  ALTER TABLE messages RENAME TO former_messages;
  CREATE TABLE messages (
    channel TEXT NOT NULL,
    id TEXT NOT NULL,
    kind TEXT NOT NULL,
    hold TEXT,
    notice TEXT,
    account_id TEXT REFERENCES accounts ON DELETE CASCADE,
    state TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    attempts INTEGER NOT NULL,
    next_attempt_at INTEGER NOT NULL DEFAULT 0,
    refused_at INTEGER,
    last_error TEXT,
    PRIMARY KEY (channel, id)
  ) STRICT;
  CREATE INDEX messages_by_state ON messages (channel, state);
  CREATE INDEX messages_with_notice ON messages (account_id) WHERE notice IS NOT NULL;

  CREATE TABLE holds (
    cause TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER NOT NULL,
    -- Empty where it holds the mail of every account.
    account_id TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (cause, since, account_id)
  ) STRICT, WITHOUT ROWID;

  -- edit is the JSON of the changes, with all that undoing them needs.
  CREATE TABLE revisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at INTEGER NOT NULL,
    cause TEXT NOT NULL,
    name TEXT,
    edit TEXT NOT NULL
  ) STRICT;`;

const MESSAGES_AND_SETTINGS = `
  INSERT INTO messages (channel, id, kind, state, created_at, attempts, next_attempt_at, refused_at)
  SELECT destination_id, id, kind, state, created_at, attempts, retry_at, refused_at
  FROM former_messages WHERE attempts ORDER BY rowid;
  INSERT INTO messages (channel, id, kind, state, created_at, attempts)
  SELECT 'desk', id, kind, iif(shown_at IS NULL, 'unknown', iif(is_withdrawn, 'closed', 'sent')),
    coalesce(shown_at, 0), 1 FROM notifications ORDER BY rowid;
  UPDATE messages SET kind = 'summary', hold = 'pause' WHERE kind = 'resumed';
  INSERT INTO messages (channel, id, kind, notice, account_id, state, created_at, attempts, next_attempt_at)
  SELECT 'desk', id, 'notice', content, account_id, iif(shown_at IS NULL, 'unsent', 'sent'), due, 0, due
  FROM notices;

  INSERT INTO holds SELECT 'pause', value ->> 'since', value ->> 'until', '' FROM settings WHERE key = 'pause';
  DELETE FROM settings WHERE key = 'pause';
  UPDATE settings SET value = json_insert(value, '$.isKept',
    json(iif(value ->> 'name' IN ('firefox', 'librewolf'), 'false', 'true'))) WHERE key = 'lastBrowser';

  -- Format 1 did not store a mail's folders.
  UPDATE mails SET headers = json_insert(headers, '$.folders',
    json((SELECT json_group_array(DISTINCT folder) FROM copies WHERE mail_id = mails.id)))
  WHERE headers IS NOT NULL AND headers -> 'folders' IS NULL;

  -- Mail that was moved back to a folder other than the inbox still counted as archived.
  UPDATE mails SET is_archived = 0, state = (SELECT iif(max(is_read), 'read', 'unread') FROM copies WHERE mail_id = id)
  WHERE is_archived AND EXISTS (SELECT 1 FROM copies JOIN moves USING (mail_id) WHERE mail_id = id
    AND destination ->> 'to' != copies.folder AND (copies.folder = moves.folder OR headers -> 'gmailId' IS NULL));

  UPDATE mails SET twin = twins.twin FROM (
    SELECT id, min(id) OVER alike AS twin, min(account_id) OVER alike != max(account_id) OVER alike AS isShared
    FROM mails WHERE headers ->> 'messageId' != '' AND id NOT IN (SELECT mail_id FROM schedule WHERE rule_id = 'snooze')
    WINDOW alike AS (PARTITION BY headers ->> 'messageId', headers ->> 'subject', headers -> 'from')
  ) AS twins WHERE twins.id = mails.id AND isShared;`;

/** Ids give the order of events: by time up to a mail's snooze, and then what still holds of it. */
const EVENTS = `
  -- A snooze that is over stands in for a cleared one or a removed mute, which kept a mail out of the popup.
  CREATE TEMP TABLE snoozes AS
  SELECT mail_id, scheduled_at AS at, due FROM schedule WHERE rule_id = 'snooze'
  UNION SELECT id, iif(is_listed, notified_at - 1, max(coalesce(notified_at, 0), coalesce(max(
      iif(fate IN ('sent', 'withdrawn'), fate_at, scheduled_at)), 0))), coalesce(max(snoozed_until), notified_at)
  FROM mails LEFT JOIN sends ON mail_id = id WHERE id NOT IN (SELECT mail_id FROM schedule WHERE rule_id = 'snooze')
  GROUP BY id HAVING max(snoozed_until) OR (notified_at AND NOT is_listed);

  CREATE TEMP TABLE showings AS
  SELECT mail_id, id, shown_at, row_number() OVER (PARTITION BY mail_id ORDER BY shown_at) AS place
  FROM shown_mails JOIN notifications ON id = notification_id WHERE shown_at;
  CREATE INDEX temp.showings_by_mail ON showings (mail_id);

  INSERT INTO events (mail_id, kind, at, due, channel, rule_id, message_id, fate)
  SELECT mail_id, kind, at, due, channel, rule_id, message_id, fate FROM (
    SELECT mails.id AS mail_id, 'told' AS kind, coalesce(shown_at, notified_at) AS at, NULL AS due,
      'desk' AS channel, value AS rule_id, coalesce(showings.id, '') AS message_id, NULL AS fate, key AS rank
    FROM mails, json_each(notified_rules) LEFT JOIN showings ON mail_id = mails.id AND place = 1
    UNION ALL SELECT mail_id, 'told', shown_at, NULL, 'desk', coalesce(rule_id, 'snooze'), id, NULL, 0
    FROM showings LEFT JOIN (SELECT mail_id, rule_id, fate_at AS shown_at FROM decisions WHERE fate = 'shown')
      USING (mail_id, shown_at) WHERE place > 1
    UNION ALL SELECT mail_id, iif(fate IN ('sent', 'withdrawn'), 'told', 'dropped'),
      iif(fate IN ('sent', 'withdrawn'), fate_at, scheduled_at), fate_at, destination_id, rule_id,
      iif(fate = 'sent' AND NOT is_waiting, message_id, NULL), nullif(fate, 'sent'), 0 FROM sends WHERE fate NOT NULL
    UNION ALL SELECT mail_id, 'snoozed', at, due, NULL, NULL, NULL, NULL, 2000 FROM snoozes
    UNION ALL SELECT id, 'opened', coalesce(notified_at, 0), NULL, NULL, NULL, NULL, NULL, 1000
    FROM mails WHERE is_opened
    UNION ALL SELECT DISTINCT mail_id, 'opened', coalesce(at, notified_at - 1, 0), NULL, NULL, NULL, NULL, NULL, 3000
    FROM sends JOIN mails ON id = mail_id LEFT JOIN snoozes USING (mail_id) WHERE was_opened
  ) ORDER BY at, rank;

  INSERT INTO events (mail_id, kind, at, due, channel, rule_id, fate)
  SELECT mail_id, 'dropped', 0, fate_at, 'desk', rule_id, iif(fate = 'shown', 'skipped', fate)
  FROM decisions JOIN mails ON id = mail_id WHERE fate NOT NULL AND NOT EXISTS (
    SELECT 1 FROM events WHERE mail_id = mails.id AND channel = 'desk' AND rule_id = decisions.rule_id);

  INSERT INTO events (mail_id, kind, at, channel, rule_id, fate)
  SELECT mail_id, 'dropped', 0, 'desk', 'snooze', 'cleared' FROM snoozes
  WHERE mail_id NOT IN (SELECT mail_id FROM schedule WHERE rule_id = 'snooze');

  INSERT INTO events (mail_id, kind, at, mute_id)
  SELECT mail_id, 'muted', created_at, mute_id FROM muted_mails JOIN mutes ON id = mute_id;
  INSERT INTO events (mail_id, kind, at) SELECT id, state, 0 FROM mails
  WHERE state != 'unread' AND (not_new IS NULL OR id IN (SELECT mail_id FROM events));
  INSERT INTO events (mail_id, kind, at)
  SELECT id, iif(detail ->> 'action' = 'delete' OR actions.action = 'delete', 'deleted', 'archived'), 0
  FROM mails LEFT JOIN last_actions ON last_actions.mail_id = id
  LEFT JOIN actions ON actions.mail_id = id AND action IN ('archive', 'delete')
  WHERE action NOT NULL OR (is_archived AND id NOT IN (SELECT mail_id FROM actions WHERE action = 'restore'));

  UPDATE events SET is_digest = 1 WHERE kind = 'told'
    AND rule_id IN (SELECT id FROM rules WHERE rule ->> '$.notificationSchedule.type' != 'immediately');

  -- A last action goes onto the event that it made. Where that no longer holds, it gets one that is undone.
  CREATE TEMP TABLE undoable AS
  SELECT mail_id, asked_at, detail ->> 'action' AS action, detail ->> 'muteId' AS mute_id,
    iif(detail ->> 'changedNothing', 'unchanged', CASE detail ->> 'action' WHEN 'read' THEN 'read'
      WHEN 'archive' THEN 'archived' WHEN 'delete' THEN 'deleted' WHEN 'snooze' THEN 'snoozed'
      ELSE 'muted' END) AS kind FROM last_actions;
  UPDATE events SET action = last.action, asked_at = last.asked_at,
    at = iif(last.kind = 'snoozed', at, last.asked_at) FROM undoable AS last
  WHERE (last.mail_id, last.kind) = (events.mail_id, events.kind) AND last.mute_id IS events.mute_id;
  INSERT INTO events (mail_id, kind, at, is_undone, action, asked_at)
  SELECT mail_id, kind, asked_at, 1, action, asked_at FROM undoable
  WHERE mail_id NOT IN (SELECT mail_id FROM events WHERE action NOT NULL);`;

/** A snooze used to move the due times of its mail. The engine works those of rules out anew as it starts. */
const DELIVERIES = `
  INSERT INTO deliveries (mail_id, channel, rule_id, reason, cause, due, wait, scheduled_at, is_asked, message_id)
  SELECT mail_id, 'desk', rule_id, iif(rule_id = 'snooze', 'snooze', iif(repeats IS NULL, 'rule', 'repeat')),
    (SELECT max(id) FROM events WHERE mail_id = schedule.mail_id AND iif(schedule.rule_id = 'snooze',
      kind = 'snoozed', repeats NOT NULL AND kind = 'told' AND channel = 'desk')),
    iif(repeats NOT NULL AND mail_id IN (SELECT mail_id FROM snoozes), scheduled_at, due),
    0, scheduled_at, is_asked, notification_id
  FROM schedule ORDER BY rowid;

  INSERT INTO deliveries (mail_id, channel, rule_id, reason, cause, due, wait, scheduled_at, message_id)
  SELECT mail_id, destination_id, rule_id, iif(fate IS NULL, 'rule', 'snooze'),
    (SELECT max(id) FROM events WHERE mail_id = sends.mail_id AND kind = 'snoozed' AND sends.fate NOT NULL),
    iif(fate IS NULL, fell_due, snoozed_until), wait, scheduled_at,
    (SELECT id FROM former_messages WHERE id = message_id AND attempts)
  FROM sends WHERE is_waiting ORDER BY rowid;`;

const FORMER_TABLES = `
  -- Mail that could not be handled is fetched again.
  REPLACE INTO undecided SELECT id, (SELECT json_group_array(rules.id) FROM rules), arrived_at
  FROM mails WHERE unhandled NOT NULL;
  DROP INDEX mails_unhandled;
  ALTER TABLE mails DROP COLUMN unhandled;
  DROP TABLE snoozes;
  DROP TABLE showings;
  DROP TABLE undoable;
  DROP TABLE schedule;
  DROP TABLE sends;
  DROP TABLE former_messages;
  DROP TABLE shown_mails;
  DROP TABLE notifications;
  DROP TABLE notices;
  DROP TABLE last_actions;
  DROP TABLE muted_mails;
  DROP TABLE mute_keys;
  DROP INDEX mails_listed;
  ALTER TABLE mails DROP COLUMN notified_at;
  ALTER TABLE mails DROP COLUMN notified_rules;
  ALTER TABLE mails DROP COLUMN is_listed;
  ALTER TABLE mails DROP COLUMN is_opened;
  ALTER TABLE mails DROP COLUMN is_archived;
  ALTER TABLE decisions DROP COLUMN fate;
  ALTER TABLE decisions DROP COLUMN fate_at;`;

/** A mail's thread is named after the first mail of its chain of references. A muted thread stays one. */
const THREADS = `
  CREATE TEMP TABLE links AS
  SELECT id, coalesce(nullif(headers ->> 'messageId', ''), id) AS own, headers ->> '$.references[0]' AS parent
  FROM mails WHERE headers NOT NULL;
  CREATE INDEX temp.links_by_own ON links (own);
  WITH RECURSIVE chain (id, root, depth) AS (
    SELECT id, own, 0 FROM links
    UNION SELECT chain.id, parent, depth + 1 FROM chain JOIN links ON own = root WHERE parent NOT NULL AND depth < 200
  ) UPDATE mails SET thread = root
  FROM (SELECT id, root, max(depth) FROM chain GROUP BY id) AS roots WHERE roots.id = mails.id;
  DROP TABLE links;

  UPDATE mutes SET target = iif(kind = 'sender', name,
    coalesce((SELECT min(thread) FROM muted_mails JOIN mails ON mails.id = mail_id WHERE mute_id = mutes.id), id));
  UPDATE mails SET thread = target FROM muted_mails JOIN mutes ON mutes.id = mute_id
  WHERE mail_id = mails.id AND kind = 'thread' AND headers NOT NULL;
  INSERT OR IGNORE INTO thread_keys
  SELECT key, target FROM mute_keys JOIN mutes ON id = mute_id WHERE kind = 'thread';
  INSERT OR IGNORE INTO thread_keys SELECT key, thread FROM (
    SELECT 'id ' || nullif(headers ->> 'messageId', '') AS key, thread FROM mails
    UNION ALL SELECT 'gmail ' || account_id || ' ' || (headers ->> 'gmailThreadId'), thread FROM mails
    UNION ALL SELECT 'id ' || thread, thread FROM mails WHERE headers ->> '$.references[0]' = thread
  ) WHERE key NOT NULL;`;

/** Sent mail is read from several folders, each with a cursor of its own. */
const SENT_MAIL = `
  ALTER TABLE sent_hashes RENAME TO former_hashes;
  CREATE TABLE sent_hashes (
    account_id TEXT NOT NULL REFERENCES sent_folders ON DELETE CASCADE,
    folder TEXT NOT NULL,
    uid INTEGER NOT NULL,
    hash TEXT NOT NULL,
    at INTEGER NOT NULL,
    PRIMARY KEY (account_id, folder, uid, hash)
  ) STRICT, WITHOUT ROWID;
  INSERT INTO sent_hashes SELECT account_id, cursor ->> 'path', uid, hash, 0
  FROM former_hashes JOIN sent_folders USING (account_id) WHERE cursor ->> 'path' NOT NULL;
  DROP TABLE former_hashes;
  CREATE INDEX sent_hashes_by_hash ON sent_hashes (hash, at);

  -- The folder is read again from its start, for the subjects, names and times.
  UPDATE sent_folders SET cursor = json_set(json_remove(cursor, '$.uidValidity', '$.lastUid'), '$.folders',
    json(iif(cursor ->> 'path' IS NULL, '[]', json_array(json_object(
      'path', cursor ->> 'path', 'uidValidity', cursor ->> 'uidValidity', 'lastUid', 0)))));`;

const ATTENTION = `
  -- How many mails a sender sent on one day, and what the user did with them. sender and name are hashes.
  ALTER TABLE sent_folders ADD COLUMN counted_at INTEGER;
  CREATE TABLE sender_counts (
    account_id TEXT NOT NULL REFERENCES sent_folders ON DELETE CASCADE,
    sender TEXT NOT NULL,
    day INTEGER NOT NULL,
    name TEXT,
    received INTEGER NOT NULL,
    answered INTEGER NOT NULL,
    flagged INTEGER NOT NULL,
    answer_time INTEGER,
    PRIMARY KEY (sender, day, account_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX sender_counts_by_name ON sender_counts (name) WHERE name IS NOT NULL;

  -- target is the thread, or the sender's address. sort is the JSON of which of a machine's mail is meant.
  -- One that a later one contradicts stays, so that undoing the later one brings it back.
  CREATE TABLE preferences (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    target TEXT NOT NULL,
    name TEXT NOT NULL,
    sort TEXT,
    created_at INTEGER NOT NULL,
    mail_id TEXT,
    replaced_by TEXT REFERENCES preferences ON DELETE CASCADE
  ) STRICT;
  CREATE INDEX preferences_by_target ON preferences (target);`;

const WATCHDOG = `
  ALTER TABLE destinations ADD COLUMN watchdog INTEGER;
  ALTER TABLE destinations ADD COLUMN alarm_at INTEGER;`;

const REMINDERS = `
  CREATE TABLE reminders (
    id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    fields TEXT NOT NULL
  ) STRICT;
  CREATE TABLE reminder_marks (
    kind TEXT NOT NULL,
    hash TEXT NOT NULL,
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    at INTEGER NOT NULL,
    PRIMARY KEY (kind, hash)
  ) STRICT, WITHOUT ROWID;`;

/** Format 4: events, deliveries, messages and holds take the place of the desk's and the phone's tables. */
export const ONE_RECORD = [
  TABLES,
  MESSAGES_AND_SETTINGS,
  THREADS,
  EVENTS,
  DELIVERIES,
  FORMER_TABLES,
  SENT_MAIL,
  ATTENTION,
  WATCHDOG,
  REMINDERS,
].join('');
