import type { FetchMessageObject, ImapFlow, MailboxObject } from 'imapflow';
import {
  atom,
  formatMessageResponse,
  mergeFetchRows,
  packMessageRange,
  sendCommand,
  type Untagged,
} from './imapflow-adapter.ts';
import { splitToFit } from './message-limit.ts';

export type Row = FetchMessageObject;

/** A plain item such as FLAGS, or the first bytes of a section, read without marking the mail. */
export type FetchItem = string | { section: string; fields?: string[]; maxBytes: number };

/**
 * UID FETCH. imapflow's own cannot cap the size of headers, and drops the rows that it has when
 * the server refuses one mail of a range. Here such a mail is simply missing from the result.
 */
export async function fetchRows(
  client: ImapFlow,
  uids: number[] | string,
  items: FetchItem[],
  changedSince?: bigint,
): Promise<Row[]> {
  const mailbox = client.mailbox as MailboxObject;
  const rows: Row[] = [];
  const collect = async (response: Untagged): Promise<void> => {
    rows.push(await formatMessageResponse(response, mailbox, undefined, client));
  };

  const set = typeof uids === 'string' ? uids : packMessageRange(uids);
  const modifiers = changedSince ? [['CHANGEDSINCE', `${changedSince}`].map(atom)] : [];
  for (const value of await splitToFit(client, set)) {
    const attributes = [
      { type: 'SEQUENCE', value },
      ['UID', ...items].map(compileItem),
      ...modifiers,
    ];
    await sendCommand(client, 'UID FETCH', attributes, { FETCH: collect });
  }
  return mergeByMail(rows);
}

export function hasEmptySection({ headers, source, bodyParts }: Row): boolean {
  return [headers, source, ...(bodyParts?.values() ?? [])].some((bytes) => bytes?.length === 0);
}

function compileItem(item: FetchItem): object {
  if (typeof item === 'string') {
    return atom(item);
  }
  const name = item.section ? [atom(item.section)] : [];
  const section = item.fields ? [...name, item.fields.map(atom)] : name;
  return { ...atom('BODY.PEEK'), section, partial: [0, item.maxBytes] };
}

/** A server may spread one mail over several rows, and name its UID in only one. */
function mergeByMail(rows: Row[]): Row[] {
  const groups: Row[][] = [];
  const bySequence = new Map<number, Row[]>();
  for (const row of rows) {
    const group = bySequence.get(row.seq);
    if (group?.every(({ uid }) => !uid || !row.uid || uid === row.uid)) {
      group.push(row);
    } else {
      const started = [row];
      groups.push(started);
      bySequence.set(row.seq, started);
    }
  }
  return groups.map(mergeFetchRows);
}
