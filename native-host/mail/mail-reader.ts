import type { Account } from '../api/account.ts';
import type { MailContent, MailSummary, Opening } from '../api/notification.ts';
import { problemOf, RulieError } from '../base/errors.ts';
import { type Needs, NO_NEEDS } from '../rules/matching/needs.ts';
import { mailNotKept, type StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { Log } from '../system/log.ts';
import type { ImapTask } from './imap/with-connection.ts';
import type { FetchedMail } from './ingest/fetched-mail.ts';
import { followClick } from './links/follow.ts';
import { listAddresses, summarise } from './mail-view.ts';
import type { TokenKeeper } from './oauth/token-keeper.ts';

export interface ReaderParts {
  store: Store;
  tokens: TokenKeeper;
  log: Log;
  requireAccount(id: string): Account;
  runTask<Result>(accountId: string, task: ImapTask<Result>): Promise<Result>;
}

/** Stored mail as the user gets to see it: in short, in full, or in their webmail. */
export class MailReader {
  constructor(private readonly parts: ReaderParts) {}

  /** Gives nothing for mail that is no longer kept. */
  find(mailId: string): StoredMail | undefined {
    return this.parts.store.mails.find(mailId);
  }

  summarise(mailId: string): MailSummary {
    const mail = this.requireMail(mailId);
    const [copy] = this.parts.store.mails.copiesOf(mailId);
    return summarise(this.parts.requireAccount(mail.accountId), mail, copy);
  }

  open(id: string): Promise<Opening> {
    const mailId = this.parts.store.mails.survivorOf(id);
    const { requireAccount, tokens, log } = this.parts;
    const mail = this.requireMail(mailId);
    const { target } = this.summarise(mailId);
    return followClick({ account: requireAccount(mail.accountId), mail, target }, tokens, log);
  }

  /** The text comes from the server each time, and is not stored. */
  async read(mailId: string): Promise<MailContent> {
    const { accountId, headers } = this.requireMail(mailId);
    const recipients = { to: listAddresses(headers.to), cc: listAddresses(headers.cc) };
    const content = {
      ...this.summarise(mailId),
      ...recipients,
      attachments: headers.attachments ?? [],
      links: [],
    };
    try {
      const text = (
        await this.fetchAgain(accountId, [mailId], { ...NO_NEEDS, text: true, links: true })
      ).get(mailId)?.text;
      if (!text) {
        throw new RulieError('MAIL_UNAVAILABLE', 'The mail is no longer in a watched folder.');
      }
      return { ...content, text: text.plain || text.html, links: text.links ?? [], problem: null };
    } catch (error) {
      return { ...content, text: null, problem: problemOf(error) };
    }
  }

  /** Mail that the server no longer has is left out. */
  async fetchAgain(
    accountId: string,
    mailIds: string[],
    needs: Needs,
  ): Promise<Map<string, FetchedMail>> {
    const { store, runTask } = this.parts;
    const { fetchStored } = await import('./imap/fetch-stored.ts');
    return runTask(accountId, (connection) => fetchStored(connection, store, mailIds, needs));
  }

  private requireMail(id: string): StoredMail {
    const mail = this.find(id);
    if (!mail) {
      throw mailNotKept();
    }
    return mail;
  }
}
