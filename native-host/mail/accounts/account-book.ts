import { randomUUID } from 'node:crypto';
import type { Account, AccountChanges, AccountFields, NewAccount } from '../../api/account.ts';
import { RulieError } from '../../api/errors.ts';
import { LIMITS } from '../../api/limits.ts';
import { overLimit } from '../../api/validation.ts';
import { HOUR } from '../../rules/wall-clock.ts';
import {
  type AccountSnapshot,
  restoreAccountSnapshot,
  takeAccountSnapshot,
} from '../../store/account-snapshot.ts';
import type { FolderPlace, StoredAccount } from '../../store/account-store.ts';
import type { KeyRing } from '../../store/key-ring.ts';
import { seal, unseal } from '../../store/secrets.ts';
import type { Store } from '../../store/store.ts';
import type { Login } from '../imap/connection.ts';
import { placeForRereading } from '../sync/folder-place.ts';
import { applyChanges, completeFields, isSameMailbox, isSameRecipient } from './account-fields.ts';
import type { Survey } from './visit.ts';

/** A deleted account waits in memory, never on disk, for this long in case of an undo. */
const UNDO_TIME = HOUR;

/** The saved accounts. Whatever could stop one from working is tried on its server before saving. */
export class AccountBook {
  private readonly deleted = new Map<string, { account: Account; snapshot: AccountSnapshot }>();

  constructor(
    private readonly store: Store,
    private readonly keys: KeyRing,
  ) {}

  list(): StoredAccount[] {
    return this.store.accounts.list();
  }

  require(id: string): StoredAccount {
    const stored = this.list().find(({ account }) => account.id === id);
    if (!stored) {
      throw new RulieError('NOT_FOUND', `There is no account with the id ${id}.`);
    }
    return stored;
  }

  async loginOf(id: string): Promise<Login> {
    const { account, sealedSecret } = this.require(id);
    return { ...account, secret: await unseal(this.keys, id, sealedSecret) };
  }

  async create(input: NewAccount): Promise<Account> {
    const account = { id: randomUUID(), ...completeFields(input), addedAt: Date.now() };
    this.refuseIfNoRoom(account);
    const { places } = await surveyAccount(account, input.password, account.folders);
    const sealedSecret = await seal(this.keys, account.id, input.password);
    this.store.database.transaction(() => {
      this.refuseIfNoRoom(account);
      this.store.accounts.save({ account, sealedSecret }, places);
    });
    return account;
  }

  needsSurvey(id: string, changes: AccountChanges): boolean {
    const { account: before } = this.require(id);
    const account = applyChanges(before, changes);
    const hasNewFolder = account.folders.some((path) => !before.folders.includes(path));
    return changes.password !== undefined || hasNewFolder || !isSameRecipient(before, account);
  }

  async update(id: string, changes: AccountChanges): Promise<void> {
    const before = this.require(id).account;
    const places = this.needsSurvey(id, changes) ? await this.surveyChanges(before, changes) : [];
    const newSecret = changes.password && (await seal(this.keys, id, changes.password));
    this.store.database.transaction(() => {
      const current = this.require(id);
      if (
        !isSameRecipient(current.account, before) ||
        `${current.account.folders}` !== `${before.folders}`
      ) {
        const message = 'The account was changed elsewhere while this change was being tested.';
        throw new RulieError('BAD_REQUEST', message, { remedy: 'Make the change again.' });
      }
      const account = applyChanges(current.account, changes);
      const sealedSecret = newSecret || current.sealedSecret;
      this.refuseIfNoRoom(account);
      this.store.accounts.save({ account, sealedSecret }, this.carryOver(id, new Map(places)));
      if (isSameMailbox(before, account)) {
        this.store.mails.updateStates(id);
      }
    });
  }

  async test(id: string | undefined, changes: AccountChanges): Promise<Survey> {
    if (id) {
      const account = applyChanges(this.require(id).account, changes);
      return surveyAccount(account, await this.passwordFor(account, changes), account.folders);
    }
    const { email, host, password } = changes;
    if (!email || !host || !password) {
      throw new RulieError(
        'BAD_REQUEST',
        'A test needs an id, or an email, a host and a password.',
      );
    }
    const fields = completeFields({ ...changes, email, host, password });
    return surveyAccount({ ...fields, addedAt: Date.now() }, password, fields.folders);
  }

  delete(id: string): void {
    const { account } = this.require(id);
    const snapshot = takeAccountSnapshot(this.store.database, id);
    this.store.accounts.delete(id);
    this.store.database.eraseDeletedContent();
    this.deleted.set(id, { account, snapshot });
    setTimeout(() => this.deleted.delete(id), UNDO_TIME).unref();
  }

  restore(id: string): void {
    const deleted = this.deleted.get(id);
    if (!deleted) {
      throw new RulieError('NOT_FOUND', 'That account can no longer be restored.', {
        remedy: 'Add it again.',
      });
    }
    this.refuseIfNoRoom(deleted.account);
    restoreAccountSnapshot(this.store.database, deleted.snapshot);
    this.deleted.delete(id);
  }

  /** Gives the places of the folders that are new to the account, or on a new server. */
  private async surveyChanges(before: Account, changes: AccountChanges): Promise<Survey['places']> {
    const account = applyChanges(before, changes);
    const password = await this.passwordFor(account, changes);
    const isMoved = !isSameMailbox(before, account);
    const paths = account.folders.filter((path) => isMoved || !before.folders.includes(path));
    return (await surveyAccount(account, password, paths)).places;
  }

  /** Whoever can edit an account must not be able to have its password sent somewhere else. */
  private async passwordFor(account: Account, changes: AccountChanges): Promise<string> {
    if (changes.password !== undefined) {
      return changes.password;
    }
    if (!isSameRecipient(this.require(account.id).account, account)) {
      const message = 'A stored password is never sent to a changed server, user or certificate.';
      throw new RulieError('PASSWORD_REQUIRED', message, { remedy: 'Enter the password again.' });
    }
    return (await this.loginOf(account.id)).secret;
  }

  /** A folder that was watched on the former server is read anew from its last check there. */
  private carryOver(id: string, places: Map<string, FolderPlace>): Map<string, FolderPlace> {
    const carried = new Map(places);
    for (const [folder, place] of places) {
      const former = this.store.accounts.place(id, folder);
      if (former) {
        this.store.mails.forgetCopies({ accountId: id, folder });
        carried.set(folder, placeForRereading(former, place.uidValidity, former.checkedAt));
      }
    }
    return carried;
  }

  private refuseIfNoRoom(account: Account): void {
    const others = this.list().filter((stored) => stored.account.id !== account.id);
    const twin = others.find((stored) => isSameMailbox(stored.account, account));
    if (twin) {
      throw new RulieError(
        'ACCOUNT_EXISTS',
        `This mailbox is already added, as ${twin.account.email}.`,
      );
    }
    if (others.length >= LIMITS.accounts) {
      const message = `One more would be ${overLimit(LIMITS.accounts, 'accounts')}.`;
      throw new RulieError('LIMIT_EXCEEDED', message);
    }
  }
}

async function surveyAccount(
  account: AccountFields & { addedAt: number },
  secret: string,
  paths: string[],
): Promise<Survey> {
  const { survey } = await import('./visit.ts');
  return survey({ ...account, secret }, paths, account.addedAt);
}
