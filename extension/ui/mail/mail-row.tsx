import type { ComponentChildren, JSX } from 'preact';
import type { MailSummary } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { tellBackground } from '../state/host.ts';
import { formatMoment } from '../times.ts';

export function senderOf({ from }: MailSummary): string {
  return displayLine(from.name || from.address) || say('unknownSender');
}

export function subjectOf({ subject, unreadable }: MailSummary): string {
  return displayLine(subject) || say(unreadable ? 'subjectUnknown' : 'noSubject');
}

interface MailRowProps {
  mail: MailSummary;
  /** A third line. */
  remark?: string;
  isOpened?: boolean;
  children?: ComponentChildren;
}

export function MailRow({ mail, remark, isOpened, children }: MailRowProps): JSX.Element {
  return (
    <li class={isOpened ? 'row off' : 'row'}>
      <button type="button" class="row-main" onClick={() => tellBackground({ openMail: mail.id })}>
        <span class="row-line">
          <bdi class="row-title">{senderOf(mail)}</bdi>
          {mail.from.name && <bdi class="row-aside">{displayLine(mail.from.address)}</bdi>}
          <time class="row-time">{formatMoment(mail.arrivedAt)}</time>
        </span>
        <bdi class="row-subject">{subjectOf(mail)}</bdi>
        {mail.unreadable && <span class="row-warning">{say('unreadableRemark')}</span>}
        {remark !== undefined && <span class="row-text">{remark}</span>}
      </button>
      {children}
    </li>
  );
}
