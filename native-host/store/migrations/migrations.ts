import { ONE_RECORD } from './one-record.ts';

/**
 * Entry N takes the database from format N to N + 1, and `PRAGMA user_version` holds the format.
 * A released entry is never edited. Times are epoch milliseconds.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE rules (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, rule TEXT NOT NULL) STRICT;

  CREATE TABLE accounts (
    id TEXT PRIMARY KEY,
    fields TEXT NOT NULL,
    sealed_secret TEXT NOT NULL,
    added_at INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE folders (
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    path TEXT NOT NULL,
    place TEXT NOT NULL,
    PRIMARY KEY (account_id, path)
  ) STRICT;

  -- headers is NULL once cleared; the row stays so that the mail is still known.
  -- unhandled is the JSON of the mail's text (or "null") until the handler has taken the mail.
  -- not_new says why no rule was asked about it, and is NULL for new mail.
  -- is_listed is set when it notifies, and cleared when it is snoozed.
  CREATE TABLE mails (
    id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    arrived_at INTEGER NOT NULL,
    not_new TEXT,
    state TEXT NOT NULL CHECK (state IN ('unread', 'read', 'gone')),
    headers TEXT,
    unhandled TEXT,
    notified_at INTEGER,
    notified_rules TEXT,
    is_listed INTEGER NOT NULL DEFAULT 0,
    is_opened INTEGER NOT NULL DEFAULT 0,
    is_archived INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX mails_by_arrival ON mails (arrived_at);
  CREATE INDEX mails_unhandled ON mails (arrived_at) WHERE unhandled IS NOT NULL;
  CREATE INDEX mails_listed ON mails (notified_at) WHERE is_listed AND state = 'unread';

  CREATE TABLE actions (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    action TEXT NOT NULL,
    asked_at INTEGER NOT NULL,
    PRIMARY KEY (mail_id, action)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE copies (
    account_id TEXT NOT NULL,
    folder TEXT NOT NULL,
    uid INTEGER NOT NULL,
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    is_read INTEGER NOT NULL,
    PRIMARY KEY (account_id, folder, uid),
    FOREIGN KEY (account_id, folder) REFERENCES folders ON DELETE CASCADE
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX copies_by_mail ON copies (mail_id);

  CREATE TABLE notifications (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    shown_at INTEGER,
    is_withdrawn INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX notifications_unconfirmed ON notifications (id) WHERE shown_at IS NULL;

  CREATE TABLE shown_mails (
    notification_id TEXT NOT NULL REFERENCES notifications ON DELETE CASCADE,
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    PRIMARY KEY (notification_id, mail_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX shown_mails_by_mail ON shown_mails (mail_id);

  -- rule_id has no foreign key: the entry outlives its rule for a while, so that undo restores it.
  -- notification_id is set from the first attempt to show it until that is confirmed.
  -- is_asked is set by "show now". repeats names the notification that an urgent rule shows again.
  CREATE TABLE schedule (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    rule_id TEXT NOT NULL,
    due INTEGER NOT NULL,
    scheduled_at INTEGER NOT NULL,
    is_asked INTEGER NOT NULL DEFAULT 0,
    repeats TEXT,
    notification_id TEXT REFERENCES notifications ON DELETE SET NULL,
    PRIMARY KEY (mail_id, rule_id)
  ) STRICT;
  CREATE INDEX schedule_by_due ON schedule (due);
  CREATE INDEX schedule_by_notification ON schedule (notification_id);

  -- fate is set when the entry leaves the schedule.
  CREATE TABLE decisions (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    rule_id TEXT NOT NULL,
    detail TEXT NOT NULL,
    fate TEXT,
    fate_at INTEGER,
    PRIMARY KEY (mail_id, rule_id)
  ) STRICT;

  CREATE TABLE notices (
    id TEXT PRIMARY KEY,
    account_id TEXT REFERENCES accounts ON DELETE CASCADE,
    content TEXT NOT NULL,
    due INTEGER NOT NULL,
    shown_at INTEGER
  ) STRICT;
  `,
  `
  -- refusals is the JSON of the sign-ins refused in a row. back_off is that of a problem by which
  -- the server has asked for a wait.
  ALTER TABLE accounts ADD COLUMN refusals TEXT;
  ALTER TABLE accounts ADD COLUMN back_off TEXT;

  -- The rules that wait for a part of the mail which the server has not handed over.
  CREATE TABLE undecided (
    mail_id TEXT PRIMARY KEY REFERENCES mails ON DELETE CASCADE,
    rule_ids TEXT NOT NULL,
    since INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;
  ALTER TABLE mails ADD COLUMN is_unreadable INTEGER NOT NULL DEFAULT 0;

  -- name is the sender's address, or the thread's subject.
  CREATE TABLE mutes (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    created_at INTEGER NOT NULL
  ) STRICT;

  -- What a mute knows its mail by: an address, Message-IDs, or Gmail's thread id.
  CREATE TABLE mute_keys (
    key TEXT NOT NULL,
    mute_id TEXT NOT NULL REFERENCES mutes ON DELETE CASCADE,
    PRIMARY KEY (key, mute_id)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE muted_mails (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    mute_id TEXT NOT NULL REFERENCES mutes ON DELETE CASCADE,
    PRIMARY KEY (mail_id, mute_id)
  ) STRICT, WITHOUT ROWID;

  -- cursor is the JSON of how far the account's Sent folder has been read.
  CREATE TABLE sent_folders (
    account_id TEXT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    cursor TEXT NOT NULL
  ) STRICT;

  -- Hashes of each sent mail's Message-ID, sender and recipients.
  CREATE TABLE sent_hashes (
    account_id TEXT NOT NULL REFERENCES sent_folders ON DELETE CASCADE,
    uid INTEGER NOT NULL,
    hash TEXT NOT NULL,
    PRIMARY KEY (account_id, uid, hash)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX sent_hashes_by_hash ON sent_hashes (hash);

  -- The senders whose kind the user has corrected.
  CREATE TABLE sender_kinds (address TEXT PRIMARY KEY, kind TEXT NOT NULL) STRICT;

  -- The last thing that the user did to a mail, as JSON, with what it takes to undo it.
  CREATE TABLE last_actions (
    mail_id TEXT PRIMARY KEY REFERENCES mails ON DELETE CASCADE,
    asked_at INTEGER NOT NULL,
    detail TEXT NOT NULL
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX last_actions_by_time ON last_actions (asked_at);

  -- Where archiving or deleting has put a mail's copy from a folder, as JSON, so that undo finds it.
  CREATE TABLE moves (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    folder TEXT NOT NULL,
    destination TEXT NOT NULL,
    PRIMARY KEY (mail_id, folder)
  ) STRICT, WITHOUT ROWID;
  `,
  `
  -- sealed_secret holds the URL and the token, and is empty after a restore.
  -- trouble is the JSON of the failures in a row.
  CREATE TABLE destinations (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    type TEXT NOT NULL,
    share TEXT NOT NULL,
    sealed_secret TEXT NOT NULL,
    trouble TEXT
  ) STRICT;

  -- A notification for a destination, from before the first attempt until nothing is left to withdraw.
  -- refused_at and retry_at are set once the server has refused this very message.
  CREATE TABLE messages (
    id TEXT PRIMARY KEY,
    destination_id TEXT NOT NULL REFERENCES destinations ON DELETE CASCADE,
    kind TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    refused_at INTEGER,
    retry_at INTEGER NOT NULL DEFAULT 0,
    state TEXT NOT NULL DEFAULT 'unsent' CHECK (state IN ('unsent', 'unknown', 'sent'))
  ) STRICT;

  -- One mail under one rule for one destination. It waits while it has no fate, or is snoozed.
  -- fell_due follows the entry in the schedule, and wait is the rule's "after".
  -- For mail that was found late, the wait begins when it was found, so that the desk has its turn.
  CREATE TABLE sends (
    mail_id TEXT NOT NULL REFERENCES mails ON DELETE CASCADE,
    rule_id TEXT NOT NULL,
    destination_id TEXT NOT NULL REFERENCES destinations ON DELETE CASCADE,
    fell_due INTEGER NOT NULL,
    wait INTEGER NOT NULL,
    scheduled_at INTEGER NOT NULL,
    snoozed_until INTEGER,
    was_opened INTEGER NOT NULL DEFAULT 0,
    message_id TEXT REFERENCES messages ON DELETE SET NULL,
    fate TEXT,
    fate_at INTEGER,
    is_waiting INTEGER AS (fate IS NULL OR snoozed_until IS NOT NULL),
    due INTEGER AS (max(fell_due, scheduled_at, coalesce(snoozed_until, 0)) + wait),
    PRIMARY KEY (mail_id, rule_id, destination_id)
  ) STRICT;
  CREATE INDEX sends_waiting ON sends (destination_id, due) WHERE is_waiting;
  CREATE INDEX sends_by_message ON sends (message_id) WHERE message_id IS NOT NULL;

  CREATE TRIGGER sends_follow_schedule AFTER UPDATE OF due ON schedule WHEN new.repeats IS NULL
  BEGIN
    UPDATE sends SET fell_due = new.due
    WHERE mail_id = new.mail_id AND rule_id = new.rule_id AND fate IS NULL AND message_id IS NULL;
  END;
  `,
  ONE_RECORD,
];
