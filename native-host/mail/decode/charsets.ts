import { isAscii, isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const LINE_FEED = 0x0a;
const SHIFT_OUT = 0x0e;
const SHIFT_IN = 0x0f;
const ESCAPE = 0x1b;
const SPACE = 0x20;
const KOREAN_DESIGNATION = '\x1b$)C';
const DETECTION_SAMPLE_BYTES = 4096;

/** Labels that mail programs use and the WHATWG encoding list lacks. */
const ALIASES: Record<string, string> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  ms949: 'euc-kr',
  uhc: 'euc-kr',
  cp950: 'big5',
  cp874: 'windows-874',
  'iso-2022-jp-1': 'iso-2022-jp',
  'iso-2022-jp-2': 'iso-2022-jp',
  'unicode-1-1-utf-7': 'utf-7',
};

/** Labels that programs put on whatever they send, and that so say nothing of 8-bit text. */
const EMPTY_LABELS =
  /^((us-?)?ascii|ansi_x3\.4-1968|unknown.*|x-unknown|default.*|x-user-defined)$/;

/**
 * Decodes bytes of a mail. `label` is what they claim to be and may be wrong; `hint` is the
 * charset of another part of the same mail.
 */
export function decodeText(bytes: Buffer, label?: string, hint?: string): string {
  const declared = resolveLabel(label);
  if (declared && /^utf-(7|16|32)/.test(declared)) {
    return decodeAs(bytes, declared);
  }
  if (isAscii(bytes) && isIso2022kr(bytes, label)) {
    return decodeAs(iso2022krToEucKr(bytes), 'euc-kr');
  }
  if (isAscii(bytes)) {
    return looksLikeIso2022jp(bytes) ? decodeAs(bytes, 'iso-2022-jp') : bytes.toString('latin1');
  }
  // Legacy text is hardly ever valid UTF-8 by chance, except in two-byte charsets when it is short.
  if (isUtf8(bytes) && !isShortDoubleByteText(bytes, declared)) {
    return decodeAs(bytes, 'utf-8');
  }
  if (isDamagedUtf8(bytes, declared)) {
    return decodeAs(bytes, 'utf-8');
  }
  const legacy = [declared, resolveLabel(hint)].find(isEightBitLegacy);
  return decodeAs(bytes, legacy ?? detectCharset(bytes));
}

function resolveLabel(label: string | undefined): string | undefined {
  const name = label?.toLowerCase().replace(/\*.*|["'\s]/g, '') ?? '';
  if (name === '' || EMPTY_LABELS.test(name)) {
    return undefined;
  }
  const alias = Object.hasOwn(ALIASES, name) ? ALIASES[name] : undefined;
  if (alias || /^utf-(7|16|32)$/.test(name)) {
    return alias ?? name;
  }
  try {
    // The web's list knows that "iso-8859-1" means windows-1252 and "gb2312" means GBK.
    return new TextDecoder(name).encoding;
  } catch {
    const isCharset = iconv.encodingExists(name) && !/base64|hex|binary/.test(name);
    return isCharset ? name.replace(/^utf[_-]?/, 'utf-') : undefined;
  }
}

function decodeAs(bytes: Buffer, charset: string): string {
  // Node 20's own decoder reads windows-1252 as Latin-1, so it serves only where iconv cannot.
  const useNode = charset === 'utf-8' || !iconv.encodingExists(charset);
  return useNode ? new TextDecoder(charset).decode(bytes) : iconv.decode(bytes, charset);
}

function isEightBitLegacy(charset: string | undefined): boolean {
  return charset !== undefined && !/^(utf-|iso-2022)/.test(charset);
}

function looksLikeIso2022jp(bytes: Buffer): boolean {
  return bytes.includes(ESCAPE) && (bytes.includes('\x1b$B') || bytes.includes('\x1b$@'));
}

function isIso2022kr(bytes: Buffer, label = ''): boolean {
  return /iso-?2022-?kr/i.test(label) || bytes.includes(KOREAN_DESIGNATION);
}

/** Neither Node nor iconv reads it. It is EUC-KR without the high bits, between shift out and shift in. */
function iso2022krToEucKr(bytes: Buffer): Buffer {
  const converted: number[] = [];
  let isShifted = false;
  for (const byte of Buffer.from(bytes.toString('latin1').replaceAll(KOREAN_DESIGNATION, ''))) {
    isShifted = byte === SHIFT_OUT || (isShifted && byte !== SHIFT_IN && byte !== LINE_FEED);
    if (byte !== SHIFT_OUT && byte !== SHIFT_IN) {
      converted.push(isShifted && byte > SPACE ? byte | 0x80 : byte);
    }
  }
  return Buffer.from(converted);
}

/** Real CJK text in UTF-8 has three-byte characters; chance gives two-byte ones. */
function isShortDoubleByteText(bytes: Buffer, declared: string | undefined): boolean {
  if (!declared || !/^(gb|big5|euc-|shift_jis)/.test(declared)) {
    return false;
  }
  return bytes.length < 16 && !/[\u0800-\uffff]/.test(bytes.toString());
}

/** UTF-8 that was cut short or has a few stray bytes, as opposed to another charset altogether. */
function isDamagedUtf8(bytes: Buffer, declared: string | undefined): boolean {
  const text = bytes.toString();
  const faults = text.replace(/\uFFFD$/, '').split('\uFFFD').length - 1;
  const sound = text.replace(/[\0-\x7F\uFFFD]+/g, '').length;
  return declared === 'utf-8' ? sound >= faults : sound > 4 && sound > faults * 10;
}

function detectCharset(bytes: Buffer): string {
  if (hasOnlyScatteredHighBytes(bytes)) {
    return 'windows-1252';
  }
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 64);
  const guesses = analyse(bytes.subarray(start, start + DETECTION_SAMPLE_BYTES));
  const charsets = guesses.map(({ name }) => resolveLabel(name)).filter(isEightBitLegacy);
  const decodesCleanly = (charset: string | undefined): boolean =>
    charset !== undefined && !decodeAs(bytes, charset).slice(0, -1).includes('\uFFFD');
  return charsets.find(decodesCleanly) ?? 'windows-1252';
}

/** In a line of Western text accents stand among plain letters, too few for statistics to go by. */
function hasOnlyScatteredHighBytes(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  const highBytes = text.replace(/[\0-\x7F]+/g, '').length;
  return highBytes <= 8 && !/[\x80-\xFF]{3}/.test(text);
}
