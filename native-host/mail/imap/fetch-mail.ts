import { groupBy } from '../../base/group-by.ts';
import { LIMITS } from '../../base/limits.ts';
import type { MailText } from '../../rules/mail.ts';
import { type Needs, needsTextOf } from '../../rules/matching/needs.ts';
import { type BodyPart, decodeBodyText, findBodyParts } from '../decode/body-text.ts';
import { NAMING, WANTED_FIELDS } from '../decode/header-fields.ts';
import { decodeHeaders } from '../decode/headers.ts';
import { withSettledTraits } from '../decode/traits.ts';
import { withWording } from '../decode/wording.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';
import type { FetchItem, Row } from './fetch-rows.ts';
import { nameOfLabel } from './gmail.ts';

/** Room for the headers and both text alternatives, where the parts cannot be told apart. */
const SOURCE_BYTES = LIMITS.headerBytes + 2 * LIMITS.textBytes;

const WANTED_HEADER = {
  section: 'HEADER.FIELDS',
  fields: WANTED_FIELDS,
  maxBytes: LIMITS.headerBytes,
};
const WHOLE_HEADER = { section: 'HEADER', maxBytes: LIMITS.headerBytes };

const LINE_END = Buffer.from('\r\n');

const withoutThreadIds = new WeakSet<ImapConnection>();

export async function fetchHeaders(
  connection: ImapConnection,
  uids: number[] | string,
  { withStructure = true, needs }: { withStructure?: boolean; needs?: Needs } = {},
): Promise<FetchedMail[]> {
  const isWhole = Boolean(needs?.wholeHeader || needs?.traits);
  const items: FetchItem[] = [
    'FLAGS',
    'INTERNALDATE',
    'RFC822.SIZE',
    ...(connection.isGmail ? ['X-GM-MSGID', 'X-GM-LABELS'] : []),
    ...(withStructure ? ['BODYSTRUCTURE'] : []),
    isWhole ? WHOLE_HEADER : WANTED_HEADER,
  ];
  const rows = await fetchWithThreadIds(connection, uids, items);
  for (const row of rows.filter(({ headers }) => (headers?.length ?? 0) >= LIMITS.headerBytes)) {
    await addNamingFields(connection, row);
  }
  return rows
    .filter(({ headers }) => headers)
    .map((row) => toFetchedMail(row, connection.openFolder, { isWhole }))
    .sort((a, b) => a.uid - b.uid);
}

/** Fetches the text of those mails whose text is needed. */
export function fetchNeededBodies(
  connection: ImapConnection,
  mails: FetchedMail[],
  needs: Needs,
): Promise<void> {
  const wanting = mails.filter((mail) => needsTextOf(mail, needs));
  return fetchBodies(connection, wanting, needs);
}

/** Fetches the text parts alone, and sets `text` on each mail whose text the server hands over. */
export async function fetchBodies(
  connection: ImapConnection,
  mails: FetchedMail[],
  needs: Needs,
): Promise<void> {
  const options = { withLinks: Boolean(needs.links) };
  for (const [request, alike] of groupBy(mails, requestOf)) {
    const items: FetchItem[] = JSON.parse(request);
    const uids = alike.map(({ uid }) => uid);
    const rows = items.length > 0 ? await connection.fetch(uids, items) : [];
    for (const mail of alike) {
      const row = rows.find(({ uid }) => uid === mail.uid);
      if (mail.textParts) {
        mail.text = decodeParts(mail.textParts, row, options);
      } else if (row?.source) {
        await readFromSource(mail, row.source);
      }
      if (mail.text) {
        const settled = withSettledTraits(mail.headers, mail.text);
        mail.headers = needs.wording ? withWording(settled, mail.text) : settled;
      }
    }
  }
}

/** They may lie beyond the cut. Each is fetched alone, since any of them may be what is too long. */
async function addNamingFields(connection: ImapConnection, row: Row): Promise<void> {
  for (const field of NAMING.fields) {
    const item = { section: 'HEADER.FIELDS', fields: [field], maxBytes: NAMING.bytes };
    const found = (await connection.fetch([row.uid], [item])).filter(({ uid }) => uid === row.uid);
    const blocks = [...found, row].flatMap(({ headers }) => (headers ? [headers, LINE_END] : []));
    row.headers = Buffer.concat(blocks);
  }
}

/** A server that only imitates Gmail may know no thread ids, and must hand over its mail all the same. */
async function fetchWithThreadIds(
  connection: ImapConnection,
  uids: number[] | string,
  items: FetchItem[],
): Promise<Row[]> {
  if (connection.isGmail && !withoutThreadIds.has(connection)) {
    const rows = await connection.fetch(uids, ['X-GM-THRID', ...items]);
    if (connection.refusal?.responseStatus !== 'BAD') {
      return rows;
    }
    withoutThreadIds.add(connection);
  }
  return connection.fetch(uids, items);
}

function toFetchedMail(row: Row, folder: string, options: { isWhole: boolean }): FetchedMail {
  const textParts = row.bodyStructure && findBodyParts(row.bodyStructure);
  const { headers, ...decoded } = decodeHeaders(row.headers as Buffer, row.bodyStructure, options);
  const flags = new Set([...(row.flags ?? [])].map((flag) => flag.toLowerCase()));
  const hasLabel = (label: string): boolean => row.labels?.has(label) ?? false;
  // Mail to oneself is both sent and received. In the inbox itself, Gmail leaves the \Inbox label out.
  const isOnlySent = hasLabel('\\Sent') && !hasLabel('\\Inbox') && folder !== 'INBOX';
  return {
    headers: {
      ...headers,
      gmailId: /^\d{1,20}$/.exec(row.emailId ?? '')?.[0],
      folders: [...new Set([folder, ...[...(row.labels ?? [])].map(nameOfLabel)])],
      gmailThreadId: /^\d{1,20}$/.exec(row.threadId ?? '')?.[0],
      missing: row.bodyStructure ? undefined : 'attachments',
    },
    ...decoded,
    uid: row.uid,
    isRead: flags.has('\\seen'),
    isDeleted: flags.has('\\deleted'),
    isOutgoing: flags.has('\\draft') || hasLabel('\\Draft') || isOnlySent,
    isJunk: folder === 'INBOX' && isFlaggedJunk(flags),
    arrivedAt: row.internalDate instanceof Date ? row.internalDate.getTime() : undefined,
    size: row.size ?? 0,
    textParts,
  };
}

/** Mails of the same shape make the same request, and so are fetched by one command. */
function requestOf({ textParts }: FetchedMail): string {
  const items = textParts?.map((part) => ({ section: sectionOf(part), maxBytes: part.maxBytes }));
  return JSON.stringify(items ?? [{ section: '', maxBytes: SOURCE_BYTES }]);
}

/** Mail programs spell these keywords in several ways, and some leave both set when the user objects. */
function isFlaggedJunk(flags: Set<string>): boolean {
  const has = (pattern: RegExp): boolean => [...flags].some((flag) => pattern.test(flag));
  return has(/^\$?junk$/) && !has(/^\$?no[nt]junk$/);
}

function decodeParts(
  parts: BodyPart[],
  row: Row | undefined,
  options: { withLinks: boolean },
): MailText | undefined {
  const contentOf = (part: BodyPart): Buffer | undefined =>
    row?.bodyParts?.get(sectionOf(part).toLowerCase()) || undefined;
  const isComplete = parts.every((part) => !part.node.size || contentOf(part)?.length);
  return isComplete ? decodeBodyText(parts, contentOf, options) : undefined;
}

/** The source also names the attachments, unless it was cut short. */
async function readFromSource(mail: FetchedMail, source: Buffer): Promise<void> {
  const { decodeWholeMail } = await import('../decode/whole-mail.ts');
  const { text, headers } = await decodeWholeMail(source);
  const missing = source.length < SOURCE_BYTES ? undefined : 'attachments';
  mail.text = text;
  const traits = mail.headers.traits && headers.traits;
  mail.headers = { ...mail.headers, attachments: headers.attachments, traits, missing };
}

function sectionOf({ node }: BodyPart): string {
  return node.part ?? '1';
}
