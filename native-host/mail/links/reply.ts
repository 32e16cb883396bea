import type { Account } from '../../api/account.ts';
import type { Opening, Target } from '../../api/notification.ts';
import { isOutlook, splitWebmail, type WebmailKind } from '../../api/webmail.ts';
import { displayLine } from '../../base/display-text.ts';
import type { Address, MailHeaders } from '../../rules/mail.ts';
import { saysItAnswers } from '../../rules/parties/parties.ts';

/** These have no link to a single mail. */
const WITHOUT_THREADS: WebmailKind[] = ['yahoo', 'icloud', 'zoho', 'proton'];

const REFERENCES_KEPT = 10;

/** Whether a click leads to the very mail in a program that can answer it. Outlook's `usual` target is its inbox. */
export function opensThread({ webmail }: Account, opening: Opening, usual: Target): boolean {
  const isInbox =
    isOutlook(webmail) && 'url' in usual && 'url' in opening && opening.url === usual.url;
  return 'url' in opening && !isInbox && !WITHOUT_THREADS.includes(splitWebmail(webmail).kind);
}

/** A link that begins an answer in the same thread. Nothing in the mail can add a field to it. */
export function replyLinkOf(headers: MailHeaders, replyTo: Address[] = []): string {
  const { from, subject, messageId, references = [] } = headers;
  const encode = (text: string): string =>
    encodeURIComponent(displayLine(text, 998).toWellFormed());
  const addresses = (replyTo.length > 0 ? replyTo : from).flatMap(({ address }) => address || []);
  const chain = [...references.slice(-REFERENCES_KEPT), messageId].map((id) => `<${id}>`);
  const fields = {
    subject: saysItAnswers(subject) ? subject : `Re: ${subject}`,
    ...(messageId && { 'In-Reply-To': `<${messageId}>`, References: chain.join(' ') }),
  };
  const query = Object.entries(fields).map(([name, value]) => `${name}=${encode(value)}`);
  return `mailto:${addresses.slice(0, 10).map(encode).join().replaceAll('%40', '@')}?${query.join('&')}`;
}
