import type { Mark } from '../../api/insight.ts';
import type { Hit } from '../../rules/matching/matching.ts';

const CONTEXT = { before: 24, match: 120, after: 120 };

export function markOf({ term, value }: Hit): Mark {
  const [start, end] = term.placeIn(value);
  const cut = (from: number, to: number): string =>
    value.plain.slice(Math.max(0, from), to).replace(/\p{Cs}/gu, '');
  const matchEnd = Math.min(end, start + CONTEXT.match);
  const from = start - CONTEXT.before;
  return {
    field: value.field,
    before: (from > 0 ? '…' : '') + cut(from, start),
    match: cut(start, matchEnd),
    after: cut(matchEnd, matchEnd + CONTEXT.after),
  };
}
