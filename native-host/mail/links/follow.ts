import type { Account } from '../../api/account.ts';
import type { Opening, Target } from '../../api/notification.ts';
import { ROUTES } from '../../api/routes.ts';
import { isOutlook } from '../../api/webmail.ts';
import type { StoredMail } from '../../store/mail-store.ts';
import type { Log } from '../../system/log.ts';
import type { TokenKeeper } from '../oauth/token-keeper.ts';

export interface Click {
  account: Account;
  mail: StoredMail;
  target: Target;
}

/** Does what can only be done at the click: asks Outlook for its link, or starts a mail program. */
export async function followClick(click: Click, tokens: TokenKeeper, log: Log): Promise<Opening> {
  const { mail, target } = click;
  if ('url' in target && !/^https?:/i.test(target.url)) {
    const { openInMailProgram } = await import('./mail-program.ts');
    const isOpened = await openInMailProgram(target.url);
    return isOpened ? { url: target.url, isOpened } : { route: ROUTES.mail(mail.id) };
  }
  return resolveTarget(click, tokens, log);
}

/** Outlook alone knows a mail's own link. Where it gives none, the target stays. */
export async function resolveTarget(click: Click, tokens: TokenKeeper, log: Log): Promise<Target> {
  const { account, mail, target } = click;
  if (
    isOutlook(account.webmail) &&
    account.oauth?.service === 'microsoft' &&
    mail.headers.messageId
  ) {
    const { findOutlookLink } = await import('./outlook-link.ts');
    const getToken = () => tokens.accessToken(account.id, 'links');
    const url = await findOutlookLink(mail, account.email, getToken).catch((error: unknown) =>
      log(`account ${account.id}: no link from Outlook`, error),
    );
    return url ? { url } : target;
  }
  return target;
}
