/**
 * A finder for any of these words or phrases, in any letter case, which gives the one that it finds.
 * An entry may be a small pattern. It is compiled on first use, since that takes milliseconds.
 */
export function wordFinder(list: string): (text: string) => string | undefined {
  let pattern: RegExp | undefined;
  return (text) => {
    pattern ??= new RegExp(`(?<![\\p{Ll}\\p{Lu}])${anyOf(list)}(?![\\p{Ll}\\p{Lu}])`, 'iu');
    return pattern.exec(text)?.[0];
  };
}

/** The source of a pattern for a list that is set off by commas and line breaks. */
export function anyOf(list: string): string {
  return `(?:${list
    .trim()
    .split(/\s*(?:, |\n)\s*/)
    .join('|')})`;
}

/** In small letters and without accents, as `phraseFinder` wants its text. */
export function flatten(text: string): string {
  return withoutMarks(text.toLowerCase());
}

/**
 * Like `wordFinder`, for flattened text in Latin letters, which takes far less memory to search. It gives
 * every phrase that it finds. In the list, `…` stands for up to three words, and `~` for a word's ending.
 */
export function phraseFinder(list: string): (flat: string) => string[] {
  let pattern: RegExp | undefined;
  return (flat) => {
    pattern ??= new RegExp(`(?<![a-z])${expand(anyOf(withoutMarks(list)))}(?![a-z])`, 'gm');
    return flat.match(pattern) ?? [];
  };
}

function expand(source: string): string {
  return source.replaceAll(' … ', '(?: [^\\s.!?]{1,30}){0,3} ').replaceAll('~', '[a-z]{0,12}');
}

function withoutMarks(text: string): string {
  if (!/[^\0-\x7F]/.test(text)) {
    return text;
  }
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036F]/g, '')
    .replaceAll('ß', 'ss')
    .replace(/[‘’]/g, "'");
}
