import type { Filter, Mail, Rule } from './model.ts';

/** What rules need of a mail, beyond the few headers that are always fetched. */
export interface Needs {
  text: boolean;
  /** For a filter on a header. */
  wholeHeader: boolean;
  /** The first release did not store them. */
  folders: boolean;
}

export const NO_NEEDS = needsOf([]);

export function needsOf(rules: Pick<Rule, 'filters'>[]): Needs {
  const some = (test: (filter: Filter) => boolean): boolean =>
    rules.some(({ filters }) => filters.some(test));
  return {
    text: some(({ field }) => field === 'body' || field === 'all'),
    wholeHeader: some(({ field }) => field === 'header'),
    folders: some(({ field }) => field === 'folder'),
  };
}

export function lacksAny(mail: Omit<Mail, 'arrivedAt'>, needs: Needs): boolean {
  return (
    (needs.text && !mail.text) ||
    (needs.wholeHeader && !mail.wholeHeader) ||
    (needs.folders && !mail.headers.folders)
  );
}
