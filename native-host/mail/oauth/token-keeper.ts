import type { OAuthState } from '../../api/oauth.ts';
import { MINUTE } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import type { AccountStore } from '../../store/account-store.ts';
import type { EncryptionKeys } from '../../store/encryption-keys.ts';
import { reseal, unseal } from '../../store/secrets.ts';
import type { Clock } from '../../system/clock.ts';
import type { Log } from '../../system/log.ts';
import { phrase } from '../../words/words.ts';
import type { Tokens } from './authority.ts';
import type { Client, Purpose } from './services.ts';

const RENEW_BEFORE_EXPIRY = 5 * MINUTE;

export interface AccessToken {
  value: string;
  renewAt: number;
  /** It was fetched for this very use, so a refusal is not down to its age. */
  isFresh: boolean;
  discard(): void;
}

/** What is sealed in place of a password. */
interface Grant {
  clientSecret?: string;
  /** `links` is set only where that purpose needed a consent of its own. */
  refreshTokens: { imap: string; links?: string };
}

/** What is known in memory of one sign-in. */
interface SignInState {
  accountId: string;
  state: OAuthState;
  cached: Map<Purpose, Pick<AccessToken, 'value' | 'renewAt'>>;
  /** A rotated grant that could not be stored yet. The stored one may no longer work. */
  unsaved?: Grant;
  queue: Promise<unknown>;
}

/** What to seal in place of a password after a sign-in. */
export function secretOf({ clientSecret }: Client, tokens: Tokens): string {
  const grant: Grant = { clientSecret, refreshTokens: { imap: requireRefreshToken(tokens) } };
  return JSON.stringify(grant);
}

/** Hands out access tokens, which stay in memory, and keeps the refresh tokens behind them. */
export class TokenKeeper {
  private readonly signIns = new Map<string, SignInState>();

  constructor(
    private readonly accounts: AccountStore,
    private readonly keys: EncryptionKeys,
    private readonly log: Log,
    private readonly clock: Clock,
  ) {}

  accessToken(accountId: string, purpose: Purpose): Promise<AccessToken> {
    return this.serialise(accountId, async (signIn) => {
      const known = signIn.cached.get(purpose);
      const token =
        known && this.clock.now() < known.renewAt ? known : await this.refresh(signIn, purpose);
      signIn.cached.set(purpose, token);
      const discard = (): void => {
        token.renewAt = 0;
      };
      return { ...token, isFresh: token !== known, discard };
    });
  }

  keepForLinks(accountId: string, tokens: Tokens): Promise<void> {
    return this.serialise(accountId, async (signIn) =>
      this.keep(signIn, await this.grantOf(signIn), 'links', requireRefreshToken(tokens)),
    );
  }

  /** The client of the account's last sign-in, so that signing in again need not ask for it. */
  async formerClient(accountId: string): Promise<Client | undefined> {
    const state = this.accounts.find(accountId)?.account.oauth;
    const readGrant = (): Promise<Grant> => this.serialise(accountId, (each) => this.grantOf(each));
    const grant = state ? await readGrant().catch(() => undefined) : undefined;
    return state ? { ...state, clientSecret: grant?.clientSecret } : undefined;
  }

  /** Resolves once the refreshes under way have their answers, which may hold rotated tokens. */
  settled(): Promise<unknown> {
    return Promise.all([...this.signIns.values()].map(({ queue }) => queue));
  }

  saveUnsaved(): void {
    for (const { accountId, unsaved } of this.signIns.values()) {
      if (unsaved) {
        this.serialise(accountId, (signIn) => this.save(signIn)).catch(() => {});
      }
    }
  }

  private async refresh(
    signIn: SignInState,
    purpose: Purpose,
  ): Promise<{ value: string; renewAt: number }> {
    const { Authority } = await import('./authority.ts');
    const grant = await this.grantOf(signIn);
    const slot = grant.refreshTokens[purpose] ? purpose : 'imap';
    const refreshToken = grant.refreshTokens[slot] ?? '';
    const authority = new Authority({ ...signIn.state, clientSecret: grant.clientSecret }, purpose);
    const askedAt = this.clock.now();
    const { accessToken, lifetime, refreshToken: rotated } = await authority.refresh(refreshToken);
    if (rotated && rotated !== refreshToken) {
      await this.keep(signIn, grant, slot, rotated);
    }
    const renewAt = askedAt + Math.max(lifetime - RENEW_BEFORE_EXPIRY, lifetime / 2);
    return { value: accessToken, renewAt };
  }

  private keep(signIn: SignInState, grant: Grant, slot: Purpose, token: string): Promise<void> {
    signIn.unsaved = { ...grant, refreshTokens: { ...grant.refreshTokens, [slot]: token } };
    return this.save(signIn);
  }

  private async save(signIn: SignInState): Promise<void> {
    const { accountId, unsaved } = signIn;
    try {
      const former = this.sealedSecretOf(signIn);
      const sealed =
        unsaved && (await reseal(this.keys, accountId, former, JSON.stringify(unsaved)));
      if (sealed && this.accounts.replaceSecret(accountId, former, sealed)) {
        signIn.unsaved = undefined;
      }
    } catch (error) {
      this.log(`account ${accountId}: a new token is not stored yet`, error);
    }
  }

  private async grantOf(signIn: SignInState): Promise<Grant> {
    const read = (): Promise<string> =>
      unseal(this.keys, signIn.accountId, this.sealedSecretOf(signIn));
    return signIn.unsaved ?? JSON.parse(await read());
  }

  private sealedSecretOf({ accountId, state }: SignInState): string {
    const stored = this.accounts.find(accountId);
    if (stored?.account.oauth?.signedInAt !== state.signedInAt) {
      throw signInGone();
    }
    return stored.sealedSecret;
  }

  /** A refresh token may be good for one use only, so an account's uses never overlap. */
  private async serialise<Result>(
    accountId: string,
    work: (signIn: SignInState) => Promise<Result>,
  ): Promise<Result> {
    const state = this.accounts.find(accountId)?.account.oauth;
    if (!state) {
      throw signInGone();
    }
    const known = this.signIns.get(accountId);
    const signIn: SignInState =
      known?.state.signedInAt === state.signedInAt
        ? known
        : { accountId, state, cached: new Map(), queue: Promise.resolve() };
    this.signIns.set(accountId, signIn);
    const done = signIn.queue.then(() => work(signIn));
    signIn.queue = done.catch(() => {});
    return done;
  }
}

function requireRefreshToken({ refreshToken }: Tokens): string {
  if (!refreshToken) {
    throw new RulieError('SIGN_IN_REFUSED', phrase('error_noLastingAccess'), {
      remedy: phrase('remedy_noLastingAccess'),
    });
  }
  return refreshToken;
}

function signInGone(): RulieError {
  return new RulieError('NOT_FOUND', phrase('error_signInGone'));
}
