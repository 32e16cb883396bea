/** The charsets that a file may be in: the detector's name for each, and the decoder's. */
const CHARSETS: Record<string, string> = {
  'utf-8': 'utf-8',
  'utf-16': 'utf-16',
  'utf-16-le': 'utf-16le',
  'utf-16-be': 'utf-16be',
  'windows-1252': 'windows-1252',
  'windows-1250': 'windows-1250',
  'windows-1251': 'windows-1251',
  'windows-1253': 'windows-1253',
  'koi8-r': 'koi8-r',
  cp932: 'shift_jis',
  cp949: 'euc-kr',
  gb18030: 'gb18030',
  big5: 'big5',
};

/** For text such as a password, which is too short to tell one legacy charset from another. */
export const UNICODE_OR_WESTERN = Object.keys(CHARSETS).filter((name) => /^utf|1252/.test(name));

/** Turns a saved file into text. The detector is large, so plain UTF-8 does not load it. */
export async function decodeSavedText(
  bytes: Uint8Array,
  candidates = Object.keys(CHARSETS),
): Promise<{ text: string; charset: string; isGuessed: boolean }> {
  const asUtf8 = new TextDecoder().decode(bytes);
  if (!/[\0\uFFFD]/.test(asUtf8)) {
    return { text: asUtf8, charset: 'utf-8', isGuessed: false };
  }
  const { chardet } = await import('jschardet');
  const { legacyHookDecode } = await import('@exodus/bytes/encoding-browser.js');
  const options = { includeEncodings: candidates, maxBytes: bytes.length };
  const charset = CHARSETS[chardet.detect(bytes, options).encoding?.toLowerCase() ?? ''] ?? 'utf-8';
  const text = legacyHookDecode(bytes, charset);
  return { text, charset, isGuessed: !charset.startsWith('utf') || text.includes('\uFFFD') };
}
