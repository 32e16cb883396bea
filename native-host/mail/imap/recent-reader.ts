import { DAY } from '../../base/durations.ts';
import { hasCode } from '../../base/errors.ts';
import { senderAddressOf } from '../../rules/mail.ts';
import { NO_ID } from '../../store/reminder-store.ts';
import { stableId } from '../../system/stable-id.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';
import type { Folder } from './folder-roles.ts';
import { RefusedError } from './refusal.ts';
import { timeOf } from './sent-mail.ts';

const BATCH_SIZE = 100;

/** A piece of work on the server, after which new mail has its turn. It gives the pieces that follow from it. */
export type Step = (connection: ImapConnection) => Promise<Step[]>;

export interface FolderReading {
  path: string;
  since: number;
  /** Only mail that is read, and not flagged as answered. */
  isReadOnly?: boolean;
  /** Picks the mails to be read from those that the search has found. */
  choose(uids: number[], uidValidity: string): number[];
  read(connection: ImapConnection, uids: number[], uidValidity: string): Promise<void>;
  onEnd?(): void;
}

/** Reads a folder's recent mail, a batch at a time. */
export function readRecent(reading: FolderReading): Step {
  const { path, since, isReadOnly, choose, read, onEnd } = reading;
  const readBatches =
    (uids: number[], uidValidity: string): Step =>
    async (connection) => {
      if (uids.length === 0) {
        onEnd?.();
        return [];
      }
      if ((await connection.examine(path)).uidValidity !== uidValidity) {
        return [readRecent(reading)];
      }
      await read(connection, uids.slice(0, BATCH_SIZE), uidValidity);
      return [readBatches(uids.slice(BATCH_SIZE), uidValidity)];
    };
  return async (connection) => {
    const { count, uidValidity } = await connection.examine(path);
    // SINCE goes by whole days, in the server's time zone.
    const query = { since: new Date(since - DAY), deleted: false, draft: false };
    const flags = isReadOnly && { seen: true, answered: false };
    const found = count > 0 ? await connection.search({ ...query, ...flags }) : [];
    return readBatches(choose(found, uidValidity), uidValidity)(connection);
  };
}

/** For a folder that the server lists, and may never let the user open. */
export function unlessForbidden(step: Step): Step {
  return (connection) =>
    step(connection).catch((error: unknown) => {
      const isPassing = error instanceof RefusedError && error.kind === 'temporary';
      if (isPassing || !hasCode(error, 'FOLDER_UNAVAILABLE')) {
        throw error;
      }
      return [];
    });
}

export function sentFoldersOf(listed: Folder[]): string[] {
  return listed.filter(({ within }) => within === '\\Sent').map(({ path }) => path);
}

/** A date that is missing or still to come counts as now. */
export function timeOfMail({ arrivedAt, date }: FetchedMail, now: number): number {
  return Math.min(timeOf(arrivedAt, date) || now, now);
}

/** Its Message-ID. A mail with none gets a stand-in, and its answers are known by their subject. */
export function idOfMail({ headers, date }: FetchedMail): string {
  return headers.messageId || NO_ID + stableId(senderAddressOf(headers), headers.subject, date);
}
