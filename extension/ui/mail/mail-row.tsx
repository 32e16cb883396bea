import type { ComponentChildren, JSX } from 'preact';
import type { MailSummary } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say, sayCount } from '../../words.ts';
import { tellBackground } from '../state/host.ts';
import { formatMoment } from '../times.ts';

export function senderOf({ from }: MailSummary): string {
  return displayLine(from.name || from.address) || say('unknownSender');
}

export function addressOf({ from, via }: MailSummary): string {
  return displayLine(via ? say('addressVia', from.address, via) : from.address);
}

export function subjectOf({ subject, unreadable }: MailSummary): string {
  return displayLine(subject) || say(unreadable ? 'subjectUnknown' : 'noSubject');
}

export function cautionsOf({ cautions = [], replyDomain = '' }: MailSummary): string[] {
  return cautions.map((caution) => say(`caution_${caution}`, displayLine(replyDomain, 120)));
}

/** A row's sender, time and subject. `count` is that of the mails folded into it. */
export function MailHeading({
  mail,
  count = 1,
  isExplained,
}: {
  mail: MailSummary;
  count?: number;
  /** The row already says that the mail is unreadable, so the heading need not. */
  isExplained?: boolean;
}): JSX.Element {
  return (
    <>
      <span class="row-line">
        <bdi class="row-title">{senderOf(mail)}</bdi>
        {count > 1 && <span class="tag">{sayCount('mails', count)}</span>}
        {(mail.from.name || mail.via) && <bdi class="row-aside">{addressOf(mail)}</bdi>}
        <time class="row-time">{formatMoment(mail.arrivedAt)}</time>
      </span>
      <bdi class="row-subject">{subjectOf(mail)}</bdi>
      {mail.cautions && <span class="row-warning">{`⚠ ${cautionsOf(mail).join(' ')}`}</span>}
      {mail.unreadable && !isExplained && (
        <span class="row-warning">{say('unreadableRemark')}</span>
      )}
    </>
  );
}

export function MailRow({
  mail,
  remark,
  children,
}: {
  mail: MailSummary;
  remark?: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <li class="row">
      <button type="button" class="row-main" onClick={() => tellBackground({ openMail: mail.id })}>
        <MailHeading mail={mail} />
        {remark && <span class="row-text">{remark}</span>}
      </button>
      {children}
    </li>
  );
}
