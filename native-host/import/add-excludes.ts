import { LIMITS } from '../base/limits.ts';
import { chainsOf, termsOf } from '../rules/model.ts';
import type { WrittenFilter } from './to-filters.ts';

/** Adds the excludes that a rule's filters lack. Unjoined ones with the same field and match become one. */
export function withExcludes(filters: WrittenFilter[], excludes: WrittenFilter[]): WrittenFilter[] {
  const chains = chainsOf(filters, 'exclude');
  for (const chain of chainsOf(excludes, 'exclude')) {
    const [only] = chain;
    if (only && chain.length === 1) {
      addTerms(chains, only);
    } else if (chains.every((known) => contentOf(known) !== contentOf(chain))) {
      chains.push(chain);
    }
  }
  return [...filters.filter(({ type }) => type === 'include'), ...chains.flat()];
}

function addTerms(chains: WrittenFilter[][], exclude: WrittenFilter): void {
  const alike = chains.filter(
    ([first, ...rest]) =>
      rest.length === 0 &&
      first?.field === exclude.field &&
      first.name === exclude.name &&
      first.match === exclude.match,
  );
  const known = new Set(alike.flat().flatMap(termsOf));
  const terms = termsOf(exclude).filter((term) => !known.has(term));
  const last = alike.at(-1);
  const merged = last?.[0] && { ...last[0], query: [...termsOf(last[0]), ...terms] };
  if (terms.length === 0) {
    return;
  }
  if (merged && merged.query.length <= LIMITS.termsPerFilter) {
    last[0] = merged;
  } else {
    chains.push([{ ...exclude, query: terms }]);
  }
}

function contentOf(chain: WrittenFilter[]): string {
  return JSON.stringify(
    chain.map((filter) => [filter.field, filter.name, filter.match, termsOf(filter)]),
  );
}
