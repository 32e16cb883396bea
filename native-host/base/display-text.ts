const CONTROL_PICTURES = 0x2400;
const DIRECTION_OVERRIDES = /[\u202A-\u202E\u2066-\u2069]/g;

/**
 * Makes outside text fit one line of a notification or terminal. Control characters become their
 * visible symbols, so they can neither move a cursor nor hide what follows.
 */
export function displayLine(text: string, maxLength = Number.POSITIVE_INFINITY): string {
  const line = text
    .replace(/[\t\n\r\u2028\u2029]+/g, ' ')
    .replace(DIRECTION_OVERRIDES, '')
    .replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, pictureOf)
    .trim();
  return shorten(line, maxLength);
}

export function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) {
    return text;
  }
  const withoutHalfCharacter = text.slice(0, maxLength - 1).replace(/\p{Cs}$/u, '');
  return `${withoutHalfCharacter}…`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '\uFFFD';
}

export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
