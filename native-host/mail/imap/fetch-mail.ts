import { LIMITS } from '../../base/limits.ts';
import type { MailText } from '../../rules/model.ts';
import { decodeBodyText } from '../decode/body-text.ts';
import { WANTED_FIELDS } from '../decode/header-fields.ts';
import { decodeHeaders } from '../decode/headers.ts';
import { findTextParts, type TextPart } from '../decode/text-parts.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';
import type { FetchItem, Row } from './fetch-rows.ts';

/** Room for the headers and both text alternatives, where the parts cannot be told apart. */
const SOURCE_BYTES = LIMITS.headerBytes + 2 * LIMITS.textBytes;

export async function fetchHeaders(
  connection: ImapConnection,
  uids: number[] | string,
  { withStructure } = { withStructure: true },
): Promise<FetchedMail[]> {
  const rows = await connection.fetch(uids, [
    'FLAGS',
    'INTERNALDATE',
    'RFC822.SIZE',
    ...(connection.isGmail ? ['X-GM-MSGID', 'X-GM-LABELS'] : []),
    ...(withStructure ? ['BODYSTRUCTURE'] : []),
    { section: 'HEADER.FIELDS', fields: WANTED_FIELDS, maxBytes: LIMITS.headerBytes },
  ]);
  return rows
    .filter(({ headers }) => headers)
    .map((row) => toFetchedMail(row, connection.isIn('INBOX')))
    .sort((a, b) => a.uid - b.uid);
}

/** Fetches the text parts alone, by UID. A mail whose text the server withholds is left out. */
export async function fetchBodies(
  connection: ImapConnection,
  mails: FetchedMail[],
): Promise<Map<number, MailText>> {
  const texts = new Map<number, MailText>();
  for (const [request, alike] of groupByRequest(mails)) {
    const items: FetchItem[] = JSON.parse(request);
    const uids = alike.map(({ uid }) => uid);
    const rows = items.length > 0 ? await connection.fetch(uids, items) : [];
    for (const mail of alike) {
      const row = rows.find(({ uid }) => uid === mail.uid);
      const text = await decodeRow(mail, row);
      if (text) {
        texts.set(mail.uid, text);
      }
    }
  }
  return texts;
}

function toFetchedMail(row: Row, isInInbox: boolean): FetchedMail {
  const textParts = row.bodyStructure && findTextParts(row.bodyStructure);
  const { headers, date } = decodeHeaders(row.headers as Buffer, row.bodyStructure);
  const flags = new Set([...(row.flags ?? [])].map((flag) => flag.toLowerCase()));
  const hasLabel = (label: string): boolean => row.labels?.has(label) ?? false;
  // Mail to oneself is sent and in the inbox, whose own label Gmail leaves out there.
  const isOnlySent = hasLabel('\\Sent') && !hasLabel('\\Inbox') && !isInInbox;
  return {
    headers: { ...headers, gmailId: /^\d{1,20}$/.exec(row.emailId ?? '')?.[0] },
    date,
    uid: row.uid,
    isRead: flags.has('\\seen'),
    isDeleted: flags.has('\\deleted'),
    isOutgoing: flags.has('\\draft') || hasLabel('\\Draft') || isOnlySent,
    arrivedAt: row.internalDate instanceof Date ? row.internalDate.getTime() : undefined,
    size: row.size ?? 0,
    textParts,
  };
}

/** Mails of the same shape are fetched by one command. */
function groupByRequest(mails: FetchedMail[]): Map<string, FetchedMail[]> {
  const groups = new Map<string, FetchedMail[]>();
  for (const mail of mails) {
    const items: FetchItem[] = mail.textParts?.map((part) => ({
      section: sectionOf(part),
      maxBytes: part.maxBytes,
    })) ?? [{ section: '', maxBytes: SOURCE_BYTES }];
    const request = JSON.stringify(items);
    groups.set(request, [...(groups.get(request) ?? []), mail]);
  }
  return groups;
}

async function decodeRow(
  { textParts }: FetchedMail,
  row: Row | undefined,
): Promise<MailText | undefined> {
  if (!textParts) {
    const { decodeWholeMail } = await import('../decode/whole-mail.ts');
    return row?.source ? (await decodeWholeMail(row.source)).text : undefined;
  }
  const contentOf = (part: TextPart): Buffer | undefined =>
    row?.bodyParts?.get(sectionOf(part).toLowerCase()) || undefined;
  const isComplete = textParts.every((part) => !part.node.size || contentOf(part));
  return isComplete ? decodeBodyText(textParts, contentOf) : undefined;
}

function sectionOf({ node }: TextPart): string {
  return node.part ?? '1';
}
