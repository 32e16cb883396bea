import type { Address, MailHeaders } from '../../rules/mail.ts';
import { siteOf } from '../../rules/parties/parties.ts';

/** A forwarder or a list changes a mail on its way, and so breaks the check of an honest sender. */
const PASSED_ON = ['list-id', 'list-post', 'resent-from', 'x-forwarded-for', 'x-forwarded-to'];

export const AUTHENTICITY_FIELDS = ['authentication-results', ...PASSED_ON];

/** Only the topmost Authentication-Results is the user's provider's. Anyone can write those below it. */
export function isForged({ author }: MailHeaders, valuesOf: (name: string) => string[]): boolean {
  const [topmost = ''] = valuesOf('authentication-results');
  const results = topmost
    .slice(0, 8000)
    .replace(/"[^"]*"|\([^()]*\)/g, ' ')
    .replace(/\([^()]*\)/g, ' ');
  const says = (result: string): boolean =>
    new RegExp(String.raw`(^|;)\s*${result}\b`, 'i').test(results);
  const isPassedOn =
    author !== undefined ||
    says(String.raw`arc\s*=\s*pass`) ||
    /\bsmtp\.mailfrom=\s*srs[01][=+-]/i.test(results) ||
    PASSED_ON.some((name) =>
      valuesOf(name).some((value) => name === 'list-id' || value.includes('@')),
    );
  return says(String.raw`dmarc\s*=\s*fail`) && !isPassedOn;
}

/** A list has answers go to itself, which is no surprise to anyone. */
export function findReplyDomain(
  { from, author, to, cc, list }: MailHeaders,
  replyTo: Address[],
): string | undefined {
  const expected = [...from, ...(author ? [author] : []), ...(list ? [...to, ...cc] : [])];
  const sites = new Set(expected.map(({ address }) => siteOf(address)));
  const other = replyTo.find(({ address }) => address.includes('@') && !sites.has(siteOf(address)));
  return other?.address
    .slice(other.address.lastIndexOf('@') + 1)
    .toLowerCase()
    .slice(0, 255);
}
