import { judgeByHeaders, settleAuthorship } from '../../rules/authorship/authorship.ts';
import { HeaderSigns } from '../../rules/authorship/header-signs.ts';
import type { MailHeaders, MailText, Traits, WholeHeader } from '../../rules/model.ts';
import { fileNameOf, listParts, type MimePart } from './text-parts.ts';

const MOST_DELIVERIES = 20;
const CALENDAR = /^(text\/(x-v)?calendar|application\/ics)$/;

export function readTraits(
  headers: MailHeaders,
  wholeHeader: WholeHeader,
  root: MimePart | undefined,
): Traits {
  const signs = new HeaderSigns(wholeHeader);
  const deliveries = ['delivered-to', 'x-original-to'].flatMap((name) =>
    wholeHeader.valuesOf(name),
  );
  return {
    authorship: judgeByHeaders(headers, signs),
    isInvitation: root !== undefined && holdsInvitation(listParts(root)),
    isViaList: signs.findList() !== undefined,
    deliveredTo: deliveries
      .slice(0, MOST_DELIVERIES)
      .flatMap((value) => /[^\s<>]+@[^\s<>]+/.exec(value.slice(0, 400)) ?? []),
  };
}

/** The headers with no doubt left of who wrote the mail. */
export function withSettledAuthorship(
  headers: MailHeaders,
  text: MailText | undefined,
): MailHeaders {
  const { traits } = headers;
  return traits?.authorship.isDoubtful
    ? { ...headers, traits: { ...traits, authorship: settleAuthorship(traits.authorship, text) } }
    : headers;
}

/** An answer to an invitation is a calendar too, and so is the file that comes with a ticket. */
function holdsInvitation(parts: MimePart[]): boolean {
  const calendars = parts.filter(
    (part) => CALENDAR.test(part.type) || /\.ics$/i.test(fileNameOf(part) ?? ''),
  );
  const methods = calendars.flatMap(({ parameters }) => parameters?.method?.toUpperCase() || []);
  return methods.length > 0
    ? methods.includes('REQUEST')
    : calendars.some((part) => /invit|meeting|einladung/i.test(fileNameOf(part) ?? 'invitation'));
}
