/** `<a@b>`, and the other brackets that mail programs put around an address. */
const BRACKETED =
  /<\s*(?:mailto:)?([^<>\s]*[@.][^<>\s]*)\s*>|[([](?:mailto:)?([^()[\]\s]+@[^()[\]\s]+\.[^()[\]\s]+)[)\]]/gi;

/** Up to a comma or semicolon that is not within quotes or brackets. */
const ITEM = /(?:["“][^"”]*["”]|<[^<>]*>|\([^()]*\)|[^,;\n])+/g;

const BARE_ADDRESS = /^[^\s@]*@[^\s@]+$/;
const DOMAIN = /^[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)*\.\p{L}{2,}$/u;

/**
 * The terms that a text stands for in an address field: the address of `Name <address>`, or each
 * entry of a pasted list. Any other text is one term, since a name may hold a comma.
 */
export function splitAddresses(text: string): string[] {
  const items = [...text.matchAll(ITEM)].filter(([item]) => item.trim());
  const isOfDomains = items.length > 1 && items.every(([item]) => DOMAIN.test(item.trim()));
  if (!isOfDomains && !text.includes('@') && bracketedIn(text).length === 0) {
    return [text];
  }
  const terms: string[] = [];
  let names: string[] = [];
  for (const { 0: written, index } of items) {
    const item = written.trim();
    const isName = !/[@<]/.test(item) && !DOMAIN.test(item);
    if (isName) {
      names.push(item);
    }
    // Outlook writes Doe, Jane <jane@work.example> without quotes, and Doe, Jane for a name alone.
    if (!isName || text.charAt(index + written.length) !== ',') {
      const belongsToAddress = bracketedIn(item).length > 0;
      terms.push(...(names.length > 0 && !belongsToAddress ? [names.join(', ')] : []));
      terms.push(...(isName ? [] : addressesIn(item)));
      names = [];
    }
  }
  const isUnchanged = terms.length === 0 || (terms.length === 1 && terms[0] === text.trim());
  return isUnchanged ? [text] : [...new Set(terms)];
}

function addressesIn(item: string): string[] {
  const bracketed = bracketedIn(item);
  if (bracketed.length > 0) {
    return bracketed;
  }
  const words = item.split(/\s+/).map(withoutWrapping);
  return words.every((word) => BARE_ADDRESS.test(word)) ? words : [item];
}

/** A quoted name may hold anything, and an address in angle brackets outranks one in others. */
function bracketedIn(item: string): string[] {
  const found = [...item.replace(/["“][^"”]*["”](?=\s*<)/g, '').matchAll(BRACKETED)];
  const inAngles = found.flatMap(([, address]) => address ?? []);
  return inAngles.length > 0 ? inAngles : found.flatMap(([, , address]) => address ?? []);
}

function withoutWrapping(word: string): string {
  const unquoted = word.replace(/^['"‘“](.*)['"’”]$/, '$1');
  const [, linked] = /^mailto:([^?]*)/i.exec(unquoted) ?? [];
  return linked?.replace(/%40/g, '@').replace(/%2B/gi, '+') ?? unquoted;
}
