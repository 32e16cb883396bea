import type { Account } from '../../api/account.ts';
import type { Target } from '../../api/notification.ts';
import { ROUTES } from '../../api/routes.ts';
import { splitWebmail, type WebmailKind } from '../../api/webmail.ts';
import type { Copy, StoredMail } from '../../store/mail-store.ts';

/** A line of a mail holds no more. */
const LONGEST_VALUE = 998;

/**
 * For each kind of webmail, templates from the best to the last resort. The first that can be
 * filled in is used. Scheme and host stand before any placeholder, out of a mail's reach.
 */
const TEMPLATES: Record<WebmailKind, (address: string, account: Account) => string[]> = {
  reader: () => [],
  template: (address) => [address],
  gmail: () => [`${GMAIL}#all/{gmailId}`, `${GMAIL}#search/rfc822msgid:{messageId}`, GMAIL],
  'gmail-search': () => [
    `${GMAIL}#search/rfc822msgid:{messageId}`,
    `${GMAIL}#all/{gmailId}`,
    GMAIL,
  ],
  outlook: () => ['https://outlook.live.com/mail/?login_hint={email}'],
  microsoft365: () => ['https://outlook.office.com/mail/?login_hint={email}'],
  fastmail: () => [`${FASTMAIL}/search:msgid:{messageId}`, `${FASTMAIL}/Inbox`],
  yahoo: () => ['https://mail.yahoo.com/d/search/keyword=from:{sender}', 'https://mail.yahoo.com/'],
  icloud: () => ['https://www.icloud.com/mail'],
  zoho: (_, { host }) => [`https://mail.zoho.${/\.zoho\.(eu|in)$/.exec(host)?.[1] ?? 'com'}/zm/`],
  proton: () => [`${PROTON}/all-mail#from={sender}`, `${PROTON}/inbox`],
  roundcube: (address) => [`${rootOf(address)}/?_task=mail&_action=show&_mbox={mbox}&_uid={uid}`],
  sogo: (address) => [
    `${rootOf(address).replace(/\/SOGo(\/.*)?$/i, '')}/SOGo/so/{user}/Mail/view#!/Mail/0/{sogoFolder}/{uid}`,
  ],
  thunderbird: () => ['mid:{messageId}'],
  'apple-mail': () => ['message://%3C{messageId}%3E'],
};

const GMAIL = 'https://mail.google.com/mail/u/?authuser={email}';
const FASTMAIL = 'https://app.fastmail.com/mail';
const PROTON = 'https://mail.proton.me/u/0';

/** Where a click on this mail leads, as far as that is known without asking a server. */
export function targetOf(account: Account, mail: StoredMail, copy: Copy | undefined): Target {
  const { kind, address } = splitWebmail(account.webmail);
  const values = valuesOf(account, mail, copy);
  const url = TEMPLATES[kind](address, account)
    .map((template) => fillTemplate(template, values))
    .find(Boolean);
  if (!url) {
    return { route: ROUTES.mail(mail.id) };
  }
  // Thunderbird looks the id up as it stands, and these need no encoding after "mid:".
  return {
    url: kind === 'thunderbird' ? url.replace(/%(40|2B|3D|24|2F)/g, decodeURIComponent) : url,
  };
}

function valuesOf(
  { email, user }: Account,
  { headers }: StoredMail,
  copy: Copy | undefined,
): Record<string, string | undefined> {
  return {
    email,
    user,
    uid: copy && String(copy.uid),
    folder: copy?.folder,
    mbox: copy && asImapName(copy.folder),
    sogoFolder: copy && encodeURIComponent(copy.folder.toWellFormed()),
    messageId: headers.messageId,
    sender: headers.from.find(({ address }) => address)?.address,
    gmailId: headers.gmailId && BigInt(headers.gmailId).toString(16),
  };
}

function fillTemplate(
  template: string,
  values: Record<string, string | undefined>,
): string | undefined {
  let isComplete = true;
  const url = template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? '';
    // Percent-encoding leaves dots alone, and a browser would take ".." as a step up the path.
    isComplete &&= !/^\.{0,2}$/.test(value) && value.length <= LONGEST_VALUE;
    return encodeURIComponent(value.toWellFormed());
  });
  return isComplete ? url : undefined;
}

/** People paste whatever their address bar shows. */
function rootOf(address: string): string {
  return address.replace(/[?#].*/, '').replace(/\/+(index\.php)?$/, '');
}

/** Roundcube names a folder as IMAP does, in modified UTF-7. */
function asImapName(folder: string): string {
  return folder.replaceAll('&', '&-').replace(/[^ -~]+/g, (run) => {
    const base64 = Buffer.from(run, 'utf16le').swap16().toString('base64');
    return `&${base64.replaceAll('=', '').replaceAll('/', ',')}-`;
  });
}
