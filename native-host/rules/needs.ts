import { type Filter, type Mail, type Rule, readsDeliveredTo } from './model.ts';

/** What rules need of a mail, beyond the few headers that are always fetched. */
export interface Needs {
  text: boolean;
  /** For a filter on a header. */
  wholeHeader: boolean;
  /** They are worked out from the whole header. */
  traits: boolean;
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
    traits: some(readsDeliveredTo),
    folders: some(({ field }) => field === 'folder'),
  };
}

export function lacksAny(mail: Omit<Mail, 'arrivedAt'>, needs: Needs): boolean {
  return (
    (needs.text && !mail.text) ||
    (needs.wholeHeader && !mail.wholeHeader) ||
    (needs.traits && !mail.headers.traits) ||
    (needs.folders && !mail.headers.folders)
  );
}
