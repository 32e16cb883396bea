import type { MailHeaders, MailText } from '../../rules/mail.ts';
import { fileNameOf, listLeaves, type MimePart } from './text-parts.ts';
import { decodeTransfer } from './transfer-encoding.ts';

const CALENDAR = /^(text\/(x-v)?calendar|application\/ics)$/;
const CALENDAR_FILE = /\.ics$/i;

/** A calendar names its method in its first lines, and its start after the guests and a description. */
export const CALENDAR_BYTES = 32 * 1024;

const START_TIME = /:(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)\d\d(Z?)/;

/**
 * Not every calendar is an invitation: an answer to one has a calendar too, and so has a ticket.
 * Gives nothing where only the calendar itself can tell.
 */
export function holdsInvitation(root: MimePart): boolean | undefined {
  const isRequest = (part: MimePart): boolean => /^request$/i.test(part.parameters?.method ?? '');
  return findUnlabelledCalendar(root) ? undefined : listCalendars(root).some(isRequest);
}

/** The mail's calendar, if no Content-Type names a method. Proton's Bridge drops that parameter. */
function findUnlabelledCalendar(root: MimePart): MimePart | undefined {
  const calendars = listCalendars(root);
  return calendars.some(({ parameters }) => parameters?.method) ? undefined : calendars[0];
}

export function readCalendar(
  { encoding }: MimePart,
  encoded: Buffer,
): Pick<MailText, 'calendarMethod' | 'calendarStart'> {
  const text = decodeTransfer(encoded.subarray(0, CALENDAR_BYTES), encoding).toString('latin1');
  const calendarMethod = /^METHOD(?:;[^:\r\n]*)?: ?(\w+)/im.exec(text)?.[1]?.toUpperCase();
  const calendarStart = findStart(text);
  return { ...(calendarMethod && { calendarMethod }), ...(calendarStart && { calendarStart }) };
}

function findStart(calendar: string): number | undefined {
  const event = calendar.slice(Math.max(0, calendar.indexOf('BEGIN:VEVENT')));
  const [line = ''] = /^DTSTART.{0,300}/m.exec(event) ?? [];
  const [, zone] = /;TZID="?([^":;]+)/.exec(line) ?? [];
  const [, year, month, day, hour, minute, utc] = START_TIME.exec(line) ?? [];
  const wallTime = `${year}-${month}-${day}T${hour}:${minute}`;
  return Date.parse(wallTime + (utc || offsetOf(zone, wallTime))) || undefined;
}

/** Such as "+01:00". Outlook has its own names for zones; for those this is empty, which means local time. */
function offsetOf(timeZone: string | undefined, wallTime: string): string {
  try {
    const format =
      timeZone && new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    return format
      ? (/[+-]\d\d:\d\d/.exec(format.format(Date.parse(`${wallTime}Z`)))?.[0] ?? 'Z')
      : '';
  } catch {
    return '';
  }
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

export function listCalendars(root: MimePart): MimePart[] {
  return listLeaves(root)
    .map(({ node }) => node)
    .filter((part) => CALENDAR.test(part.type) || CALENDAR_FILE.test(fileNameOf(part) ?? ''));
}
