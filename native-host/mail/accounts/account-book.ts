import { randomUUID } from 'node:crypto';
import type { Account, AccountChanges } from '../../api/account.ts';
import type { Backup } from '../../api/backup.ts';
import { hasCode, RulieError } from '../../base/errors.ts';
import { LIMITS, UNDO_WITHIN } from '../../base/limits.ts';
import { wordLimit } from '../../base/validation.ts';
import {
  type AccountSnapshot,
  restoreAccountSnapshot,
  takeAccountSnapshot,
} from '../../store/account-snapshot.ts';
import type { StoredAccount, SyncCursor } from '../../store/account-store.ts';
import type { EncryptionKeys } from '../../store/encryption-keys.ts';
import { seal, unseal } from '../../store/secrets.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { phrase } from '../../words/words.ts';
import type { Login } from '../imap/login.ts';
import type { AccountProbe } from '../imap/probe.ts';
import { cursorForNewFolder, cursorForResync } from '../imap/sync-cursor.ts';
import type { TokenKeeper } from '../oauth/token-keeper.ts';
import {
  applyChanges,
  choiceOf,
  completeFields,
  isSameMailbox,
  isSameRecipient,
} from './account-fields.ts';
import { type Credential, passwordCredentials } from './credentials.ts';
import { throwForNewAccount } from './new-account-remedies.ts';
import { awaitsSecret } from './resting-status.ts';

type ProbeWithCredential = AccountProbe & Pick<Credential, 'kept'>;

/** The saved accounts. Whatever could stop one from working is tried on its server before saving. */
export class AccountBook {
  /** A deleted account waits in memory, never on disk, in case of an undo. */
  private readonly deleted = new Map<string, { account: Account; snapshot: AccountSnapshot }>();

  constructor(
    private readonly store: Store,
    private readonly keys: EncryptionKeys,
    private readonly tokens: TokenKeeper,
    private readonly clock: Clock,
  ) {}

  require(id: string): StoredAccount {
    const stored = this.store.accounts.find(id);
    if (!stored) {
      throw new RulieError('NOT_FOUND', phrase('error_noAccount', id));
    }
    return stored;
  }

  async loginOf(id: string): Promise<Login> {
    const { account, sealedSecret } = this.require(id);
    if (sealedSecret === '') {
      throw awaitsSecret(account);
    }
    const backOff = this.store.signIns.backOff(id, this.clock.now());
    if (backOff) {
      throw RulieError.from(backOff);
    }
    if (account.oauth) {
      const { value, ...token } = await this.tokens.accessToken(id, 'imap');
      return { ...account, secret: value, token };
    }
    return { ...account, secret: await unseal(this.keys, id, sealedSecret) };
  }

  /** The account as these changes would make or leave it. Refuses one that could not be saved. */
  foresee(id: string | undefined, changes: AccountChanges): Account {
    const account = this.withChanges(id, changes);
    this.refuseIfNoRoom(account);
    return account;
  }

  /** `signIn` is the outcome of OAuth, and stands in for a password. */
  async create(input: AccountChanges, signIn?: Credential): Promise<Account> {
    const foreseen = this.foresee(undefined, input);
    const changes = { ...input, password: input.password ?? '' };
    const probing = this.probe(foreseen, changes, signIn).catch(throwForNewAccount);
    const { cursors, watched, isGmail, kept } = await probing;
    const webmail = isGmail && !input.webmail ? 'gmail' : foreseen.webmail;
    const account = { ...foreseen, folders: watched, webmail, oauth: kept?.oauth ?? null };
    const sealedSecret = await seal(this.keys, account.id, kept?.secret ?? '');
    this.store.transaction(() => {
      this.refuseIfNoRoom(account);
      this.store.accounts.save({ account, sealedSecret }, cursors);
    });
    return account;
  }

  needsProbe(id: string, changes: AccountChanges): boolean {
    const { account: before } = this.require(id);
    const account = applyChanges(before, changes);
    const hasNewFolder = account.allFolders
      ? !before.allFolders
      : account.folders.some((path) => !before.folders.includes(path));
    return changes.password !== undefined || hasNewFolder || !isSameRecipient(before, account);
  }

  async update(id: string, changes: AccountChanges, signIn?: Credential): Promise<void> {
    const before = this.require(id).account;
    const mustProbe = signIn || this.needsProbe(id, changes);
    const { cursors, watched, kept } = mustProbe
      ? await this.probeChanges(before, changes, signIn)
      : {};
    const newSecret = kept && (await seal(this.keys, id, kept.secret));
    this.store.transaction(() => {
      const current = this.require(id);
      if (
        !isSameRecipient(current.account, before) ||
        choiceOf(current.account) !== choiceOf(before)
      ) {
        const message = phrase('error_accountChanged');
        throw new RulieError('BAD_REQUEST', message, { remedy: phrase('remedy_accountChanged') });
      }
      const oauth = kept ? kept.oauth : current.account.oauth;
      const changed = applyChanges(current.account, changes);
      const account = { ...changed, folders: watched ?? changed.folders, oauth };
      const sealedSecret = newSecret || current.sealedSecret;
      this.refuseIfNoRoom(account);
      this.store.accounts.save({ account, sealedSecret }, this.carryOver(id, cursors));
      if (kept) {
        this.store.signIns.clear(id);
      }
      if (isSameMailbox(before, account)) {
        this.store.mails.updateStates(id);
      }
    });
  }

  async test(id: string | undefined, changes: AccountChanges): Promise<AccountProbe> {
    if (!id && !changes.password) {
      throw new RulieError('BAD_REQUEST', phrase('error_testIncomplete'));
    }
    const probing = this.probe(this.withChanges(id, changes), changes);
    return id ? probing : probing.catch(throwForNewAccount);
  }

  /** Saves an account from a backup without trying it. A new one awaits its secret, and a known one keeps its sign-in. */
  put({ oauth: client, ...fields }: Backup['accounts'][number]): void {
    const now = this.clock.now();
    const stored = this.store.accounts.find(fields.id);
    const { addedAt = now, oauth = client && { ...client, signedInAt: 0 } } = stored?.account ?? {};
    const account = { ...fields, addedAt, oauth };
    const sealedSecret = stored?.sealedSecret ?? '';
    // An account that awaits its secret gets its cursors when it signs in.
    const newFolders = account.folders.filter(
      (path) => sealedSecret && !this.cursorOfChosen(account.id, path),
    );
    const cursors = new Map(newFolders.map((path) => [path, cursorForNewFolder(now, now)]));
    this.refuseIfNoRoom(account);
    this.store.accounts.save({ account, sealedSecret }, cursors);
  }

  delete(id: string): void {
    const { account } = this.require(id);
    const snapshot = takeAccountSnapshot(this.store.database, id);
    this.store.accounts.delete(id);
    this.deleted.set(id, { account, snapshot });
    this.clock.after(UNDO_WITHIN, () => this.deleted.delete(id));
  }

  restore(id: string): void {
    const deleted = this.deleted.get(id);
    if (!deleted) {
      throw new RulieError('NOT_FOUND', phrase('error_accountGone'), {
        remedy: phrase('remedy_accountGone'),
      });
    }
    this.refuseIfNoRoom(deleted.account);
    restoreAccountSnapshot(this.store.database, deleted.snapshot);
    this.deleted.delete(id);
  }

  private cursorOfChosen(id: string, path: string): SyncCursor | undefined {
    const cursor = this.store.accounts.cursor(id, path);
    return cursor?.isJunk ? undefined : cursor;
  }

  private withChanges(id: string | undefined, changes: AccountChanges): Account {
    return id
      ? applyChanges(this.require(id).account, changes)
      : { id: randomUUID(), ...completeFields(changes), oauth: null, addedAt: this.clock.now() };
  }

  /** Probes the account with the first of its credentials that the server accepts. */
  private async probe(
    account: Account,
    changes: AccountChanges,
    signIn?: Credential,
    needsCursor: (path: string) => boolean = () => true,
  ): Promise<ProbeWithCredential> {
    const credentials = signIn ? [signIn] : await this.credentialsFor(account, changes);
    const { probeAccount } = await import('../imap/probe.ts');
    let refusal: unknown;
    for (const { auth, kept } of credentials) {
      try {
        return { ...(await probeAccount({ ...account, ...auth }, this.clock, needsCursor)), kept };
      } catch (error) {
        if (!hasCode(error, 'SIGN_IN_REFUSED')) {
          throw error;
        }
        refusal ??= error;
      }
    }
    throw refusal;
  }

  /** Gives the cursors of the folders that are new to the account, or on a new server. */
  private async probeChanges(
    before: Account,
    changes: AccountChanges,
    signIn?: Credential,
  ): Promise<Partial<ProbeWithCredential>> {
    const account = applyChanges(before, changes);
    const isMoved = !isSameMailbox(before, account);
    const needsCursor = (path: string): boolean =>
      isMoved || !this.cursorOfChosen(account.id, path);
    // Folders made while the account could not sign in get no cursor here, so that their mail counts as new.
    if (before.allFolders && account.allFolders && !needsCursor('INBOX')) {
      return { kept: (await this.probe(account, changes, signIn, () => false)).kept };
    }
    return this.probe(account, changes, signIn, needsCursor);
  }

  /** Whoever can edit an account must not be able to have its password sent somewhere else. */
  private async credentialsFor(account: Account, changes: AccountChanges): Promise<Credential[]> {
    if (changes.password !== undefined) {
      return passwordCredentials(account, changes.password);
    }
    if (!isSameRecipient(this.require(account.id).account, account)) {
      const [message, remedy] = account.oauth
        ? [phrase('error_signInElsewhere'), phrase('remedy_signInElsewhere')]
        : [phrase('error_passwordElsewhere'), phrase('remedy_passwordElsewhere')];
      throw new RulieError('PASSWORD_REQUIRED', message, { remedy });
    }
    const { secret, token } = await this.loginOf(account.id);
    return [{ auth: { secret, token } }];
  }

  /** A folder that was watched on the former server is read anew from its last check there. */
  private carryOver(id: string, cursors = new Map<string, SyncCursor>()): Map<string, SyncCursor> {
    const carried = new Map(cursors);
    for (const [folder, cursor] of cursors) {
      const former = this.cursorOfChosen(id, folder);
      if (former) {
        this.store.mails.forgetCopies({ accountId: id, folder });
        const { uidValidity, inOrderFrom } = cursor;
        carried.set(
          folder,
          cursorForResync({ ...former, inOrderFrom }, uidValidity, former.checkedAt),
        );
      }
    }
    return carried;
  }

  private refuseIfNoRoom(account: Account): void {
    const others = this.store.accounts.list().filter((stored) => stored.account.id !== account.id);
    const twin = others.find((stored) => isSameMailbox(stored.account, account));
    if (twin) {
      throw new RulieError('ACCOUNT_EXISTS', phrase('error_accountExists', twin.account.email));
    }
    if (others.length >= LIMITS.accounts) {
      const message = phrase('error_oneTooMany', wordLimit(LIMITS.accounts, 'accounts'));
      throw new RulieError('LIMIT_EXCEEDED', message);
    }
  }
}
