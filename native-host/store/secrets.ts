import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { RulieError } from '../base/errors.ts';
import { phrase } from '../words/words.ts';
import type { EncryptionKeys } from './encryption-keys.ts';
import type { KeyReference } from './settings-store.ts';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

interface Sealed {
  key: KeyReference;
  nonce: string;
  data: string;
  tag: string;
}

/** Encrypts a secret so that it opens only for the same `owner`. */
export async function seal(keys: EncryptionKeys, owner: string, secret: string): Promise<string> {
  const { reference, key } = await keys.current();
  return sealWith(reference, key, owner, secret);
}

/** Under the key of the `former` secret, which is at hand, so that no keychain is asked. */
export async function reseal(
  keys: EncryptionKeys,
  owner: string,
  former: string,
  secret: string,
): Promise<string> {
  const { key: reference }: Sealed = JSON.parse(former);
  return sealWith(reference, await keys.load(reference), owner, secret);
}

function sealWith(reference: KeyReference, key: Buffer, owner: string, secret: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(owner));
  const data = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final()]);
  const sealed: Sealed = {
    key: reference,
    nonce: nonce.toString('base64'),
    data: data.toString('base64'),
    tag: cipher.getAuthTag().toString('base64'),
  };
  return JSON.stringify(sealed);
}

export async function unseal(keys: EncryptionKeys, owner: string, text: string): Promise<string> {
  const sealed: Sealed = JSON.parse(text);
  const key = await keys.loadUnattended(sealed.key);
  try {
    const nonce = Buffer.from(sealed.nonce, 'base64');
    const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(owner)).setAuthTag(Buffer.from(sealed.tag, 'base64'));
    return Buffer.concat([decipher.update(sealed.data, 'base64'), decipher.final()]).toString();
  } catch {
    throw new RulieError('PASSWORD_REQUIRED', phrase('error_undecryptable'));
  }
}

export function keyStorageOf(text: string): KeyReference['storage'] {
  return (JSON.parse(text) as Sealed).key.storage;
}
