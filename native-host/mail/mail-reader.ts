import type { Account } from '../api/account.ts';
import type { MailContent, MailSummary, Opening, Target } from '../api/notification.ts';
import { domainOf } from '../api/providers.ts';
import { findCautions } from '../attention/cautions.ts';
import { shorten } from '../base/display-text.ts';
import { problemOf, RulieError } from '../base/errors.ts';
import { type Address, forwarderOf, senderOf } from '../rules/mail.ts';
import { type Needs, NO_NEEDS } from '../rules/matching/needs.ts';
import { nameOfAccount } from '../rules/rule-accounts.ts';
import { mailNotKept, type StoredMail } from '../store/mail-store.ts';
import { NO_ID, type StoredReminder } from '../store/reminder-store.ts';
import { stableId } from '../system/stable-id.ts';
import { phrase } from '../words/words.ts';
import { textToRead } from './decode/gist.ts';
import type { SyncContext } from './imap/sync/sync-context.ts';
import type { Watchers } from './imap/sync/watchers.ts';
import type { FetchedMail } from './ingest/fetched-mail.ts';
import { type Click, followClick, resolveTarget } from './links/follow.ts';
import { opensThread, replyLinkOf } from './links/reply.ts';
import { targetOf } from './links/targets.ts';
import type { TokenKeeper } from './oauth/token-keeper.ts';

/** A header may be 256 KB long; no screen needs more of it than this. */
const LONGEST_HEADER = 2000;

/** Stored mail as the user gets to see it: in short, in full, or in their webmail. */
export class MailReader {
  constructor(
    private readonly parts: Pick<SyncContext, 'store' | 'log'>,
    private readonly watchers: Watchers,
    private readonly tokens: TokenKeeper,
    private readonly requireAccount: (id: string) => Account,
  ) {}

  /** Gives nothing for mail that is no longer kept. */
  find(mailId: string): StoredMail | undefined {
    return this.parts.store.mails.find(mailId);
  }

  summarise(mailId: string): MailSummary {
    const mail = this.requireMail(mailId);
    const account = this.requireAccount(mail.accountId);
    const [copy] = this.parts.store.mails.copiesOf(mailId);
    const { name, address } = senderOf(mail.headers);
    const forwarder = forwarderOf(mail.headers);
    const cautions = findCautions(this.parts.store, mail);
    const { wording, hasCode } = mail.headers.traits ?? {};
    return {
      id: mail.id,
      accountId: account.id,
      account: account.email,
      accountName: nameOfAccount(account),
      from: { name: shorten(name, 200), address: shorten(address, 320) },
      via: forwarder && domainOf(forwarder),
      subject: shorten(mail.headers.subject, LONGEST_HEADER),
      arrivedAt: mail.arrivedAt,
      target: targetOf(account, mail, copy),
      thread: stableId(account.id, mail.thread),
      unreadable: mail.isUnreadable ? true : undefined,
      cautions: cautions.length > 0 ? cautions : undefined,
      replyDomain: mail.headers.replyDomain,
      isAlarming: wording?.alert || wording?.hasSignInLink || hasCode ? true : undefined,
      canUnsubscribe: (mail.headers.canUnsubscribe && !mail.headers.isForged) || undefined,
    };
  }

  open(id: string): Promise<Opening> {
    const click = this.clickOn(this.parts.store.mails.survivorOf(id));
    return followClick(click, this.tokens, this.parts.log);
  }

  /** Gives nothing where only Rulie's own reader would show it. */
  async openReminder(reminder: StoredReminder): Promise<Opening | undefined> {
    const { id, accountId, subject, others, ids, gmailId, place, since } = reminder;
    const account = this.requireAccount(accountId);
    const parties = { from: others, to: [], cc: [], bcc: [] };
    const last = ids.at(-1) ?? '';
    const headers = { ...parties, subject, messageId: last.startsWith(NO_ID) ? '' : last, gmailId };
    const mail = { id, accountId, headers, arrivedAt: since, thread: id, twin: null, notNew: null };
    const target = targetOf(account, mail, { accountId, ...place });
    const opening = await followClick({ account, mail, target }, this.tokens, this.parts.log);
    return 'url' in opening ? opening : undefined;
  }

  /** The thread in the webmail, or else a mailto: link. The address to answer is not stored, and so is fetched. */
  async reply(id: string): Promise<Opening> {
    const { account, mail, target } = this.clickOn(this.parts.store.mails.survivorOf(id));
    const opening = await this.open(id);
    if (opensThread(account, opening, target)) {
      return opening;
    }
    const fetched = await this.fetchOne(mail, NO_NEEDS).catch(() => undefined);
    return { url: replyLinkOf(mail.headers, fetched?.replyTo) };
  }

  async unsubscribe(id: string): Promise<Opening> {
    const { unsubscribeUrl: url, headers } = await this.fetchOne(this.requireMail(id), NO_NEEDS);
    if (!url || headers.isForged) {
      throw new RulieError('ACTION_FAILED', phrase('error_noUnsubscribe'), {
        remedy: phrase('remedy_noUnsubscribe'),
      });
    }
    return { url };
  }

  /** For a link that is followed elsewhere, where Rulie cannot look it up at the click. */
  resolveTarget(mailId: string): Promise<Target> {
    return resolveTarget(this.clickOn(mailId), this.tokens, this.parts.log);
  }

  /** The text comes from the server each time, and is not stored. */
  async read(mailId: string): Promise<MailContent> {
    const mail = this.requireMail(mailId);
    const { headers } = mail;
    const content = {
      ...this.summarise(mailId),
      to: listAddresses(headers.to),
      cc: listAddresses(headers.cc),
      attachments: headers.attachments ?? [],
      links: [],
    };
    try {
      const { text = { plain: '', html: '' } } = await this.fetchOne(mail, {
        ...NO_NEEDS,
        text: true,
        links: true,
      });
      return {
        ...content,
        text: textToRead(text),
        links: text.links ?? [],
        isCut: text.isCut,
        problem: null,
      };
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
    const { fetchStored } = await import('./imap/fetch-stored.ts');
    return this.watchers.runTask(accountId, (connection) =>
      fetchStored(connection, this.parts.store, mailIds, needs),
    );
  }

  /** Fetches mail of several accounts at once. A failure is passed over: the account's state shows it. */
  async fetchEach(
    mails: Pick<StoredMail, 'id' | 'accountId'>[],
    needs: Needs,
    onFetched: (id: string, mail: FetchedMail) => void,
  ): Promise<void> {
    const fetchOf = async (accountId: string): Promise<void> => {
      const ids = mails.filter((mail) => mail.accountId === accountId).map(({ id }) => id);
      for (const [id, mail] of await this.fetchAgain(accountId, ids, needs).catch(() => [])) {
        onFetched(id, mail);
      }
    };
    await Promise.all([...new Set(mails.map(({ accountId }) => accountId))].map(fetchOf));
  }

  private async fetchOne({ id, accountId }: StoredMail, needs: Needs): Promise<FetchedMail> {
    const fetched = (await this.fetchAgain(accountId, [id], needs)).get(id);
    if (!fetched) {
      throw new RulieError('MAIL_UNAVAILABLE', phrase('error_mailNotWatched'));
    }
    return fetched;
  }

  private clickOn(mailId: string): Click {
    const mail = this.requireMail(mailId);
    const { target } = this.summarise(mailId);
    return { account: this.requireAccount(mail.accountId), mail, target };
  }

  private requireMail(id: string): StoredMail {
    const mail = this.find(id);
    if (!mail) {
      throw mailNotKept();
    }
    return mail;
  }
}

function listAddresses(addresses: Address[]): string {
  const each = addresses.map(({ name, address }) =>
    name && address ? `${name} <${address}>` : name || address,
  );
  return shorten(each.join(', '), LONGEST_HEADER);
}
