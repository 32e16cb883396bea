import { isAscii, isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const DETECTION_SAMPLE_BYTES = 4096;

/**
 * Decodes bytes of a mail. `label` is what they claim to be and may be wrong; `hint` is the
 * charset of another part of the same mail. Each special case names the mail that needs it, which is in
 * tests/support/awkward-mail.ts unless another file is given.
 */
export function decodeText(bytes: Buffer, label = '', hint = ''): string {
  // Neither Node nor iconv reads it: "ISO-2022-KR is read" in tests/unit/decoding.test.ts.
  if (/iso-?2022-?kr/i.test(label)) {
    return iconv.decode(iso2022krToEucKr(bytes), 'euc-kr');
  }
  if (isAscii(bytes)) {
    // Japanese headers come in it with no label: "ISO-2022-JP needs no label" in the same file.
    const unlabelled = bytes.includes('\x1b$B') ? 'iso-2022-jp' : 'utf-8';
    return decodeAs(bytes, resolveLabel(label) ?? unlabelled);
  }
  // Other text is hardly ever valid UTF-8 by chance: "UTF-8 labelled as something else".
  if (isUtf8(bytes)) {
    return decodeAs(bytes, 'utf-8');
  }
  // A label that the bytes disprove is passed over: "Latin-1 labelled as UTF-8".
  // The hint serves where there is no label: "raw 8-bit headers in the charset of the body".
  const named = [label, hint].map(resolveLabel).find((each) => each && each !== 'utf-8');
  return decodeAs(bytes, named ?? detectCharset(bytes));
}

function resolveLabel(label: string): string | undefined {
  // A server reports "us-ascii" for a part that has no label: "no charset at all".
  if (label === '' || /^us-ascii$/i.test(label)) {
    return undefined;
  }
  try {
    // The web's list reads "iso-8859-1" as windows-1252: "windows-1252 labelled as Latin-1".
    return new TextDecoder(label).encoding;
  } catch {
    const isCharset = iconv.encodingExists(label) && !/base64|hex|binary/i.test(label);
    return isCharset ? label.toLowerCase() : undefined;
  }
}

/** Node 20 reads windows-1252 as Latin-1, so it decodes only what iconv cannot, like ISO-2022-JP. */
function decodeAs(bytes: Buffer, charset: string): string {
  const useNode = !iconv.encodingExists(charset);
  return useNode ? new TextDecoder(charset).decode(bytes) : iconv.decode(bytes, charset);
}

/** It is EUC-KR without the high bits, from a shift out up to a shift in or the end of the line. */
function iso2022krToEucKr(bytes: Buffer): Buffer {
  const [shiftOut, shiftIn, designation] = ['\x0e', '\x0f', '\x1b$)C'];
  const setHighBits = (run: string): string =>
    run.replace(/[!-~]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) | 0x80));
  const converted = bytes
    .toString('latin1')
    .replaceAll(designation, '')
    .replace(new RegExp(`${shiftOut}([^${shiftIn}\n]*)`, 'g'), (_, run: string) => setHighBits(run))
    .replaceAll(shiftIn, '');
  return Buffer.from(converted, 'latin1');
}

function detectCharset(bytes: Buffer): string {
  // A few accents among plain letters are too little for statistics, which take "Grüße" for Japanese:
  // the mail saved "in Windows-1252" in tests/server/command-line.test.ts.
  const text = bytes.toString('latin1');
  if (text.replace(/[\0-\x7F]+/g, '').length <= 8 && !/[\x80-\xFF]{3}/.test(text)) {
    return 'windows-1252';
  }
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 64);
  const guesses = analyse(bytes.subarray(start, start + DETECTION_SAMPLE_BYTES));
  return guesses.map(({ name }) => resolveLabel(name)).find(Boolean) ?? 'windows-1252';
}
