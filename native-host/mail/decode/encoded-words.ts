import { decodeText } from './charsets.ts';
import { decodeBase64, decodeTransfer } from './transfer-encoding.ts';

const WORD = /=\?([^?\s]{1,60})\?([bq])\?([^?]*)\?=/gi;

/** RFC 2231 lets a language follow the charset, as in utf-8*en. */
const LANGUAGE = /\*.*/;

/** Encoded words in a row. The space between them is not part of the text. */
export const ENCODED_RUN = new RegExp(`${WORD.source}(?:\\s*${WORD.source})*`, 'gi');

/**
 * Decodes RFC 2047 words. The libraries for this trust each word's charset label; here the bytes
 * go through the same checks as all other mail text.
 */
export function decodeEncodedWords(text: string, hint?: string): string {
  return text.replace(ENCODED_RUN, (run) => decodeRun(run, hint));
}

/** Senders split words in mid-character, so neighbours of one charset are decoded together. */
function decodeRun(run: string, hint: string | undefined): string {
  const groups: { charset: string; pieces: Buffer[] }[] = [];
  for (const [, label = '', encoding = '', payload = ''] of run.matchAll(WORD)) {
    const charset = label.toLowerCase().replace(LANGUAGE, '');
    const bytes = encoding.toLowerCase() === 'b' ? decodeBase64(payload) : decodeQ(payload);
    const last = groups.at(-1);
    if (last?.charset === charset) {
      last.pieces.push(bytes);
    } else {
      groups.push({ charset, pieces: [bytes] });
    }
  }
  return groups
    .map(({ charset, pieces }) => decodeText(dropSeams(Buffer.concat(pieces)), charset, hint))
    .join('');
}

function decodeQ(payload: string): Buffer {
  return decodeTransfer(Buffer.from(payload.replace(/[_ ]/g, '=20')), 'quoted-printable');
}

/** An ISO-2022-JP word ends with an escape and the next begins with one. Node rejects two in a row. */
function dropSeams(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const joined = text.replaceAll('\x1b(B\x1b', '\x1b').replaceAll('\x1b(J\x1b', '\x1b');
  return Buffer.from(joined, 'latin1');
}
