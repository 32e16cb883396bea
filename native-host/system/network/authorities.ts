import tls, { type SecureContext } from 'node:tls';
import { SECOND } from '../../base/durations.ts';

/** Accounts that fail together share one reading of the store. */
const REREAD_AFTER = 5 * SECOND;

const UNKNOWN_ISSUER = [
  'CERT_SIGNATURE_FAILURE',
  'DEPTH_ZERO_SELF_SIGNED_CERT',
  'SELF_SIGNED_CERT_IN_CHAIN',
  'UNABLE_TO_GET_ISSUER_CERT',
  'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
];

let trusted: { context: SecureContext; certificates: string } | undefined;
let reading: { at: number; done: Promise<void> } | undefined;

/** The authorities to trust. `undefined` means Node's own, until the system's have been added. */
export function trustedAuthorities(): SecureContext | undefined {
  return trusted?.context;
}

export function isUnknownIssuer(verificationCode: unknown): boolean {
  return UNKNOWN_ISSUER.includes(String(verificationCode));
}

/**
 * Virus scanners and companies sign with an authority in the system's store, which Node ignores.
 * That store takes megabytes, so it is read only once a certificate's issuer was unknown. Gives true
 * when there are now other authorities than those `tried`.
 */
export async function addSystemAuthorities(tried: SecureContext | undefined): Promise<boolean> {
  if (!reading || performance.now() - reading.at > REREAD_AFTER) {
    reading = { at: performance.now(), done: readStore() };
  }
  await reading.done;
  return trustedAuthorities() !== tried;
}

async function readStore(): Promise<void> {
  const { readSystemCertificates } = await import('./certificate-store.ts');
  const ofSystem = await readSystemCertificates();
  const certificates = ofSystem.join();
  if (ofSystem.length > 0 && certificates !== trusted?.certificates) {
    const context = tls.createSecureContext({ ca: [...tls.rootCertificates, ...ofSystem] });
    trusted = { context, certificates };
  }
}
