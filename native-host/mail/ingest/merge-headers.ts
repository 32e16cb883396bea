import type { MailHeaders, Traits } from '../../rules/mail.ts';

/** What is known of a stored mail once it has been fetched again. Nothing is forgotten. */
export function mergeHeaders(stored: MailHeaders, fetched: MailHeaders): MailHeaders {
  const fuller = fetched.missing && !stored.missing ? stored : fetched;
  return {
    ...fuller,
    isRescued: stored.isRescued,
    traits: mergeTraits(stored.traits, fetched.traits),
    folders: [...new Set([...(stored.folders ?? []), ...(fetched.folders ?? [])])],
  };
}

/** A kind that the text has decided stays, since a later fetch may come without the text. */
function mergeTraits(stored: Traits | undefined, fetched: Traits | undefined): Traits | undefined {
  if (!stored || !fetched) {
    return stored ?? fetched;
  }
  return {
    ...fetched,
    authorship: stored.authorship.isDoubtful ? fetched.authorship : stored.authorship,
    hasCode: stored.hasCode || (fetched.hasCode ?? stored.hasCode),
    awaitsText: fetched.hasCode === undefined ? stored.awaitsText : undefined,
    wording: stored.wording?.lacksText
      ? (fetched.wording ?? stored.wording)
      : (stored.wording ?? fetched.wording),
    isInvitation: stored.isInvitation || (fetched.isInvitation ?? stored.isInvitation),
  };
}
