import { lacksWording } from '../kinds/kinds.ts';
import { AUTHORS, type Mail } from '../mail.ts';
import { type Filter, type Rule, readsDeliveredTo, termsOf } from '../model.ts';

/** What rules need of a mail, beyond the few headers that are always fetched. */
export interface Needs {
  text: boolean;
  /** The links in the text, and what is struck out. Only the page that shows a mail asks for them. */
  links?: boolean;
  /** For a filter on a header. */
  wholeHeader: boolean;
  /** The mail's traits, which are worked out from the whole header. */
  traits: boolean;
  /** The text of those mails whose headers leave doubt about who wrote them. */
  authorship: boolean;
  /** The text of those mails that might hold a code. */
  code: boolean;
  /** The calendar of those mails whose structure does not say whether it is an invitation. */
  invitation: boolean;
  /** The text of those mails whose wording says whether they need the user. */
  wording: boolean;
  /** Says more exactly which mails those are, by what the user has said and by the rules above. */
  awaitsWording?(mail: Pick<Mail, 'headers'>): boolean;
  /** Whom the user answers, by the mail that they have received. */
  history: boolean;
  /** The Sent folder. */
  sent: boolean;
  /** A mail that turns up in a further folder is judged again. */
  folders: boolean;
}

const BY_WORDING = ['needsMe', 'alert', 'signInLink'];

export const NO_NEEDS = needsOf([]);

export function needsOf(rules: Pick<Rule, 'filters'>[]): Needs {
  const some = (test: (filter: Filter) => boolean): boolean =>
    rules.some(({ filters }) => filters.some(test));
  const asksFor = (kinds: readonly string[]): boolean =>
    some(
      (filter) => filter.field === 'kind' && termsOf(filter).some((term) => kinds.includes(term)),
    );
  return {
    text: some(({ field }) => field === 'body' || field === 'all'),
    wholeHeader: some(({ field }) => field === 'header'),
    traits: some((filter) => filter.field === 'kind' || readsDeliveredTo(filter)),
    authorship: asksFor([...AUTHORS, ...BY_WORDING]),
    wording: asksFor(BY_WORDING),
    history: asksFor(['needsMe']),
    code: asksFor(['code']),
    invitation: asksFor(['invitation']),
    sent: asksFor(['direct', 'known', 'reply', 'needsMe']),
    folders: some(({ field }) => field === 'folder'),
  };
}

export function needsTextOf(mail: Pick<Mail, 'headers' | 'relations'>, needs: Needs): boolean {
  const { traits } = mail.headers;
  const isAuthorOpen = needs.authorship && traits?.authorship.isDoubtful;
  const isCodeOpen = needs.code && traits && traits.hasCode === undefined;
  const isInvitationOpen = needs.invitation && traits && traits.isInvitation === undefined;
  const isWordingOpen = (): boolean => needs.wording && (needs.awaitsWording ?? lacksWording)(mail);
  return Boolean(needs.text || isAuthorOpen || isCodeOpen || isInvitationOpen || isWordingOpen());
}

export function lacksAny(mail: Omit<Mail, 'arrivedAt'>, needs: Needs): boolean {
  return (
    (needsTextOf(mail, needs) && !mail.text) ||
    (needs.wholeHeader && !mail.wholeHeader) ||
    (needs.traits && !mail.headers.traits)
  );
}
