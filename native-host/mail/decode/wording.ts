import { findAlert, isSignInLink } from '../../rules/kinds/attention/alerts.ts';
import { findCues, withoutSignature } from '../../rules/kinds/attention/cues.ts';
import type { MailHeaders, MailText, Wording } from '../../rules/mail.ts';
import { findAddressees, namesIn } from '../../rules/parties/names.ts';
import { findQuoteHeading, newLinesOf } from './gist.ts';

/** Whoever wants something says so early. */
const CHARACTERS_READ = 2500;

/** The headers with the wording of their mail among their traits. With no text, it goes by the subject. */
export function withWording(headers: MailHeaders, text: MailText | undefined): MailHeaders {
  const { traits } = headers;
  const isKnown = traits?.wording && !(traits.wording.lacksText && text);
  return !traits || isKnown
    ? headers
    : { ...headers, traits: { ...traits, wording: readWording(headers, text) } };
}

function readWording(headers: MailHeaders, text: MailText | undefined): Wording {
  const subject = headers.subject.slice(0, 300);
  const own = text ? newLinesOf(text).join('\n').slice(0, CHARACTERS_READ) : '';
  const lines = own.split('\n').filter(Boolean);
  // An HTML text shows no addresses. Its link is taken for granted, unless the mail is there for a code.
  const hasLink = text
    ? /https?:\/\//.test(text.plain + text.html) || (text.html !== '' && !headers.traits?.hasCode)
    : !headers.traits?.hasCode;
  const hasSignInLink = !headers.isForged && isSignInLink(headers, lines, hasLink);
  return {
    cues: findCues(subject, lines),
    addressees: findAddressees(withoutSignature(lines)),
    quotedNames: text && namesIn(findQuoteHeading(text)),
    alert: hasSignInLink ? undefined : findAlert(headers, lines),
    hasSignInLink: hasSignInLink || undefined,
    startsAt: text?.calendarStart,
    lacksText: text ? undefined : true,
  };
}
