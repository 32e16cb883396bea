import type { MailHeaders } from '../../rules/model.ts';

/** What is known of a stored mail once it has been fetched again. Nothing is forgotten. */
export function mergeHeaders(stored: MailHeaders, fetched: MailHeaders): MailHeaders {
  const fuller = fetched.missing && !stored.missing ? stored : fetched;
  return {
    ...fuller,
    references: fetched.references,
    folders: [...new Set([...(stored.folders ?? []), ...(fetched.folders ?? [])])],
  };
}
