import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE } from '../base/durations.ts';
import { hasCode, RulieError } from '../base/errors.ts';
import type { Clock } from '../system/clock.ts';
import { writePrivateFile } from '../system/data-folder.ts';
import { type Keychain, keychainLocked, keychainUnavailable } from '../system/keychain.ts';
import { asStorageError } from '../system/storage-error.ts';
import { phrase } from '../words/words.ts';
import { claimKeys } from './key-owner.ts';
import type { KeyReference, SettingsStore } from './settings-store.ts';

const KEY_BYTES = 32;

/** How often a keychain is tried unasked where its lock cannot be seen without a prompt. */
const BLIND_RETRY_PERIOD = 30 * MINUTE;

/**
 * The encryption keys. Each is stored under a name of its own, so a new key can never be written
 * over one that is only out of reach.
 */
export class EncryptionKeys {
  private readonly keys = new Map<string, Promise<Buffer>>();
  /** Keys whose read was left waiting on an unlock prompt. */
  private readonly prompting = new Set<string>();
  private refusedAt: number | undefined;

  constructor(
    private readonly folder: string,
    private readonly settings: SettingsStore,
    private readonly keychain: Keychain,
    private readonly clock: Clock,
  ) {}

  /** Lets the next read raise the unlock prompt again. For when the user has asked for something. */
  allowPrompt(): void {
    this.refusedAt = undefined;
  }

  /** Accounts that want a key together share one read, and so one prompt. */
  load(reference: KeyReference): Promise<Buffer> {
    const known = this.keys.get(reference.id);
    if (known) {
      return known;
    }
    const loading = this.read(reference);
    this.keys.set(reference.id, loading);
    loading.catch(() => this.keys.get(reference.id) === loading && this.keys.delete(reference.id));
    return loading;
  }

  /** For the watching of mail, which reports a locked keychain and does not wait on its prompt. */
  loadUnattended(reference: KeyReference): Promise<Buffer> {
    const loading = this.load(reference);
    const unlessLocked = async (): Promise<Buffer> => {
      if (reference.storage === 'keychain' && (await this.keychain.state()) === 'locked') {
        this.prompting.add(reference.id);
        throw keychainLocked();
      }
      // A keychain that was unlocked some other way may leave the prompt unanswered for good.
      if (this.prompting.delete(reference.id)) {
        this.keys.delete(reference.id);
      }
      return this.load(reference);
    };
    return Promise.race([loading, unlessLocked()]);
  }

  /** The key for new secrets: the one in use, unless it is lost or a keychain has since appeared. */
  async current(): Promise<{ reference: KeyReference; key: Buffer }> {
    const reference = this.settings.get('keys')?.at(-1);
    const hasKeychain = !['absent', 'unavailable'].includes(await this.keychain.state());
    if (reference?.storage === (hasKeychain ? 'keychain' : 'file')) {
      try {
        return { reference, key: await this.load(reference) };
      } catch (error) {
        if (!hasCode(error, 'PASSWORD_REQUIRED')) {
          throw error;
        }
      }
    }
    return this.create(hasKeychain ? 'keychain' : 'file');
  }

  private async create(
    storage: KeyReference['storage'],
  ): Promise<{ reference: KeyReference; key: Buffer }> {
    const reference = { id: randomUUID(), storage };
    const key = randomBytes(KEY_BYTES);
    if (storage === 'keychain') {
      await this.keychain.write(keyNameOf(reference), key.toString('base64'));
    } else {
      this.writeFile(reference, key);
    }
    this.settings.set('keys', [...(this.settings.get('keys') ?? []), reference]);
    claimKeys(this.folder, this.settings);
    this.keys.set(reference.id, Promise.resolve(key));
    return { reference, key };
  }

  private async read(reference: KeyReference): Promise<Buffer> {
    const text =
      reference.storage === 'file' ? this.readFile(reference) : await this.readKeychain(reference);
    const key = Buffer.from(text ?? '', 'base64');
    if (key.length !== KEY_BYTES) {
      const id = reference.storage === 'file' ? 'error_keyFileGone' : 'error_keyGone';
      throw new RulieError('PASSWORD_REQUIRED', phrase(id));
    }
    return key;
  }

  private async readKeychain(reference: KeyReference): Promise<string | null> {
    if (!(await this.mayTryKeychain())) {
      throw keychainLocked();
    }
    try {
      const text = await this.keychain.read(keyNameOf(reference));
      // Some keychains answer "no such entry" while they are locked.
      if (text === null && (await this.keychain.state()) === 'locked') {
        throw keychainLocked();
      }
      return text;
    } catch (error) {
      this.refusedAt = this.clock.now();
      throw error;
    }
  }

  private async mayTryKeychain(): Promise<boolean> {
    switch (await this.keychain.state()) {
      case 'absent':
        return false;
      case 'unavailable':
        throw keychainUnavailable();
      case 'unlocked':
        return true;
      case 'locked':
        return this.refusedAt === undefined;
      case 'unknown':
        return (
          this.refusedAt === undefined || this.clock.now() - this.refusedAt > BLIND_RETRY_PERIOD
        );
    }
  }

  private readFile(reference: KeyReference): string | null {
    const path = join(this.folder, keyNameOf(reference));
    try {
      return readFileSync(path, 'utf8');
    } catch (error) {
      if (hasCode(error, 'ENOENT')) {
        return null;
      }
      throw asStorageError(error, path);
    }
  }

  private writeFile(reference: KeyReference, key: Buffer): void {
    try {
      writePrivateFile(this.folder, keyNameOf(reference), key.toString('base64'));
    } catch (error) {
      throw asStorageError(error, this.folder);
    }
  }
}

export function keyNameOf({ id }: KeyReference): string {
  return `${id}.key`;
}
