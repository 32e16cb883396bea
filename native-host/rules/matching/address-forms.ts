import punycode from 'punycode.js';

const PUNYCODE_LABEL = /(?<![a-z0-9-])xn--[a-z0-9-]{1,59}/gi;
const ACCENTS = /(?<=[\p{sc=Latin}\p{sc=Greek}])\p{Mn}+/gu;

/** Letters that Unicode does not take apart, as they are typed on a keyboard without them. */
const PLAIN_LETTERS: Record<string, string> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  þ: 'th',
};

export function withUnicodeDomain(address: string): string {
  return address.replace(PUNYCODE_LABEL, (label) => {
    try {
      const decoded = punycode.toUnicode(label.toLowerCase());
      // "xn--bank-" decodes to "bank", which it must not pass for.
      return /[^\0-\x7F]/.test(decoded.normalize('NFKC')) ? decoded : label;
    } catch {
      return label;
    }
  });
}

/** For text that is folded already. */
export function withoutAccents(name: string): string {
  return name
    .normalize('NFD')
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(/[æœøłđðħþ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}
