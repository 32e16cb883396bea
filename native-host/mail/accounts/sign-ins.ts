import { randomUUID } from 'node:crypto';
import type {
  AccountChanges,
  AccountView,
  SignInOutcome,
  SignInRequest,
} from '../../api/account.ts';
import type { Prompt } from '../../api/oauth.ts';
import { isOutlook } from '../../api/webmail.ts';
import { MINUTE } from '../../base/durations.ts';
import { explanationOf, hasCode, problemOf, RulieError } from '../../base/errors.ts';
import { isLoopback } from '../../base/host-reach.ts';
import type { Clock } from '../../system/clock.ts';
import { inEnglish } from '../../words/english.ts';
import type { Language } from '../../words/languages.ts';
import { loadLocale } from '../../words/load-locale.ts';
import { phrase, sentences } from '../../words/words.ts';
import type { Consent, Question } from '../oauth/consent.ts';
import { completeClient, SERVICES } from '../oauth/services.ts';
import type { TokenKeeper } from '../oauth/token-keeper.ts';
import type { AccountBook } from './account-book.ts';
import { type Credential, oauthCredential } from './credentials.ts';

const TIME_ALLOWED = 15 * MINUTE;

export interface SignInParts {
  clock: Clock;
  book: AccountBook;
  tokens: TokenKeeper;
  language(): Language;
  save(
    id: string | undefined,
    changes: AccountChanges,
    credential: Credential,
  ): Promise<AccountView>;
}

interface UnderWay {
  email: string;
  outcome: Promise<SignInOutcome>;
  ending: AbortController;
}

/**
 * OAuth sign-ins, from the first prompt to the saved account. They run here and not in a page,
 * since the popup closes as soon as the provider's tab opens.
 */
export class SignIns {
  private readonly underWay = new Map<string, UnderWay>();

  constructor(private readonly parts: SignInParts) {}

  async start({ id, oauth, flow = 'browser', ...given }: SignInRequest): Promise<Prompt> {
    const { book, tokens, save } = this.parts;
    const { imapHost, name } = SERVICES[oauth.service];
    const changes = id ? given : { ...given, host: given.host ?? imapHost };
    const { email, host } = book.foresee(id, changes);
    if (host !== imapHost && !isLoopback(host)) {
      const message = phrase('error_tokenElsewhere', name, host);
      throw new RulieError('BAD_REQUEST', message, {
        remedy: phrase('remedy_tokenElsewhere', imapHost),
      });
    }
    const client = completeClient(oauth, id ? await tokens.formerClient(id) : undefined);
    const question: Question = { client, purpose: 'imap', email, flow };
    this.cancelWhere((each) => each.email === email);
    return this.ask(question, async (consent) => {
      const credential = oauthCredential(client, await consent.tokens, this.parts.clock.now());
      const account = await save(id, changes, credential);
      return { account, next: await this.askForLinks(account, question), remark: null };
    });
  }

  outcomeOf(id: string): Promise<SignInOutcome> {
    const over = new RulieError('NOT_FOUND', phrase('error_signInOver'), {
      remedy: phrase('remedy_signInOver'),
    });
    return this.underWay.get(id)?.outcome ?? Promise.reject(over);
  }

  cancel(id: string): void {
    this.underWay.get(id)?.ending.abort();
  }

  cancelWhere(isChosen: (signIn: UnderWay) => boolean): void {
    for (const { ending } of [...this.underWay.values()].filter(isChosen)) {
      ending.abort();
    }
  }

  /** Asks for a second consent, to Microsoft Graph, which gives a mail's link. The account works without it. */
  private async askForLinks(account: AccountView, first: Question): Promise<Prompt | null> {
    const { tokens } = this.parts;
    if (first.client.service !== 'microsoft' || !isOutlook(account.webmail)) {
      return null;
    }
    const fault = await tokens.accessToken(account.id, 'links').catch((error: unknown) => error);
    if (!hasCode(fault, 'SIGN_IN_REFUSED', 'ADMIN_CONSENT_REQUIRED', 'CLIENT_REQUIRED')) {
      return null;
    }
    const conclude = async (consent: Consent): Promise<SignInOutcome> => {
      try {
        await tokens.keepForLinks(account.id, await consent.tokens);
        return { account, next: null, remark: null };
      } catch (error) {
        const remarkWords = sentences(phrase('signIn_noLinks'), explanationOf(problemOf(error)));
        return { account, next: null, remark: inEnglish(remarkWords), remarkWords };
      }
    };
    return this.ask({ ...first, purpose: 'links' }, conclude).catch(() => null);
  }

  private async ask(
    question: Question,
    conclude: (consent: Consent) => Promise<SignInOutcome>,
  ): Promise<Prompt> {
    const { askConsent } = await import('../oauth/consent.ts');
    const id = randomUUID();
    const ending = new AbortController();
    const consent = await askConsent(
      question,
      await loadLocale(this.parts.language()),
      ending.signal,
    );
    const outcome = conclude(consent);
    outcome.then(
      ({ next, remarkWords }) => {
        const heading = phrase('signIn_done', question.email);
        consent.finish(
          next ? { next: next.url } : { heading, text: remarkWords ?? phrase('signIn_doneText') },
        );
      },
      (error: unknown) => {
        consent.finish({ heading: phrase('signIn_failed'), text: explanationOf(problemOf(error)) });
      },
    );
    this.underWay.set(id, { email: question.email, outcome, ending });
    this.parts.clock.after(TIME_ALLOWED, () => ending.abort());
    this.parts.clock.after(2 * TIME_ALLOWED, () => this.underWay.delete(id));
    return { id, url: consent.url, userCode: consent.userCode };
  }
}
