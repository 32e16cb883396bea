import type { MailHeaders } from '../../rules/model.ts';
import { fileNameOf, listLeaves, type MimePart } from './text-parts.ts';
import { decodeTransfer } from './transfer-encoding.ts';

const CALENDAR = /^(text\/(x-v)?calendar|application\/ics)$/;
const CALENDAR_FILE = /\.ics$/i;

/** A calendar names its method in its first lines. */
export const CALENDAR_BYTES = 4096;

/**
 * Not every calendar is an invitation: an answer to one has a calendar too, and so has a ticket.
 * Gives nothing where only the calendar itself can tell.
 */
export function holdsInvitation(root: MimePart): boolean | undefined {
  const isRequest = (part: MimePart): boolean => /^request$/i.test(part.parameters?.method ?? '');
  return findUnlabelledCalendar(root) ? undefined : listCalendars(root).some(isRequest);
}

/** The mail's calendar, if no Content-Type names a method. Proton's Bridge drops that parameter. */
export function findUnlabelledCalendar(root: MimePart): MimePart | undefined {
  const calendars = listCalendars(root);
  return calendars.some(({ parameters }) => parameters?.method) ? undefined : calendars[0];
}

export function readMethod({ encoding }: MimePart, encoded: Buffer): string | undefined {
  const start = decodeTransfer(encoded.subarray(0, CALENDAR_BYTES), encoding).toString('latin1');
  return /^METHOD(?:;[^:\r\n]*)?: ?(\w+)/im.exec(start)?.[1]?.toUpperCase();
}

/** For a calendar that names no method, or that the server did not hand over, its file name decides. */
export function isInvitationBy(
  { attachments = [] }: MailHeaders,
  method: string | undefined,
): boolean {
  const files = attachments.filter((name) => CALENDAR_FILE.test(name));
  return method
    ? method === 'REQUEST'
    : files.length === 0 || files.some((name) => /invit|meeting|einladung/i.test(name));
}

function listCalendars(root: MimePart): MimePart[] {
  return listLeaves(root)
    .map(({ node }) => node)
    .filter((part) => CALENDAR.test(part.type) || CALENDAR_FILE.test(fileNameOf(part) ?? ''));
}
