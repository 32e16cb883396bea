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
