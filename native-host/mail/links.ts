import type { Account } from '../api/account.ts';
import type { Target } from '../api/notification.ts';
import { ROUTES } from '../api/routes.ts';
import { type Placeholder, READER } from '../api/webmail.ts';
import type { Copy, StoredMail } from '../store/mail-store.ts';

/** A line of a mail holds no more. */
const LONGEST_MESSAGE_ID = 998;

/** Where a click on this mail leads. A link that cannot be filled in gives way to the reader. */
export function targetOf(account: Account, mail: StoredMail, copy: Copy | undefined): Target {
  const { messageId } = mail.headers;
  const values: Record<Placeholder, string | undefined> = {
    uid: copy && String(copy.uid),
    folder: copy?.folder,
    messageId: messageId.length <= LONGEST_MESSAGE_ID ? messageId : undefined,
    email: account.email,
  };
  const url = account.webmail === READER ? undefined : fillTemplate(account.webmail, values);
  return url ? { url } : { route: ROUTES.mail(mail.id) };
}

function fillTemplate(
  template: string,
  values: Record<string, string | undefined>,
): string | undefined {
  let isComplete = true;
  const url = template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? '';
    // Percent-encoding leaves dots alone, and a browser would take ".." as a step up the path.
    isComplete &&= !/^\.{0,2}$/.test(value);
    return encodeURIComponent(value.toWellFormed());
  });
  return isComplete ? url : undefined;
}
