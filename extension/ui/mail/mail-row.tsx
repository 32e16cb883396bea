import type { ComponentChildren, JSX } from 'preact';
import type { MailSummary } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { accounts } from '../state/data.ts';
import { tellBackground } from '../state/host.ts';
import { formatArrival } from '../times.ts';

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

interface HeadingProps {
  mail: MailSummary;
  /** That of the mails folded into the row. */
  count?: number;
}

/** A row's sender, account, time and subject. The address has a line where the name alone could mislead. */
export function MailHeading({ mail, count = 1 }: HeadingProps): JSX.Element {
  const { from, via, cautions, isAlarming, unreadable, accountName, arrivedAt } = mail;
  const hasSeveralAccounts = (accounts.value.value?.length ?? 0) > 1;
  const showsAddress = via || (from.name && (cautions || isAlarming || from.name.includes('@')));
  return (
    <>
      <span class="row-line">
        <bdi class="row-title" title={addressOf(mail)}>
          {senderOf(mail)}
        </bdi>
        {count > 1 && <span class="tag">{say('mails', count)}</span>}
        <span class="row-time">
          {hasSeveralAccounts && <bdi class="row-account">{accountName}</bdi>}
          <time>{formatArrival(arrivedAt)}</time>
        </span>
      </span>
      {showsAddress && <bdi class="row-address">{addressOf(mail)}</bdi>}
      <bdi class="row-subject">{subjectOf(mail)}</bdi>
      {cautions && <span class="row-warning">{`⚠ ${cautionsOf(mail).join(' ')}`}</span>}
      {unreadable && <span class="row-warning">{say('unreadableRemark')}</span>}
    </>
  );
}

/** The sender's initial, in a colour that their address decides. */
export function Initial({ mail }: { mail: MailSummary }): JSX.Element {
  const hue = [...mail.from.address.toLowerCase()].reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360,
    0,
  );
  const [initial = '?'] = /[\p{L}\p{N}]/u.exec(senderOf(mail)) ?? [];
  return (
    <span
      class="initial"
      style={{ '--hue': hue }}
      data-initial={initial.toUpperCase()}
      aria-hidden="true"
    />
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
