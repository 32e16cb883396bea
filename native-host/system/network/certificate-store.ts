import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import tls from 'node:tls';
import { runProgram } from '../run-program.ts';

const SECURITY = '/usr/bin/security';
const PATIENCE = { timeout: 10_000 };

/** The certificate bundles of Debian and Arch, Fedora, openSUSE, and Alpine and the BSDs. */
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** The user's root store also lists the machine's certificates. */
const LIST_WINDOWS_ROOTS = String.raw`Get-ChildItem Cert:\CurrentUser\Root | ForEach-Object {
  '-----BEGIN CERTIFICATE-----'
  [Convert]::ToBase64String($_.RawData, 'InsertLineBreaks')
  '-----END CERTIFICATE-----'
}`.replaceAll('\n', ';');

/** The authorities that the system trusts, in PEM, with those of NODE_EXTRA_CA_CERTS. */
export async function readSystemCertificates(): Promise<string[]> {
  const extra = await readPemFile(process.env.NODE_EXTRA_CA_CERTS ?? '');
  return [...new Set([...(await readOwnStore().catch(() => [])), ...extra])];
}

async function readOwnStore(): Promise<string[]> {
  if (process.platform !== 'win32' && process.platform !== 'darwin') {
    return readOpenSslStore();
  }
  // Node has this from 22.15.
  const { getCACertificates } = tls as { getCACertificates?(type: 'system'): string[] };
  if (getCACertificates) {
    return getCACertificates('system');
  }
  return process.platform === 'win32' ? readWindowsStore() : readMacKeychains();
}

async function readOpenSslStore(): Promise<string[]> {
  const { SSL_CERT_FILE, SSL_CERT_DIR = '/etc/ssl/certs' } = process.env;
  const paths = SSL_CERT_FILE ? [SSL_CERT_FILE] : [...BUNDLES];
  for (const folder of SSL_CERT_DIR.split(delimiter)) {
    const names = await readdir(folder).catch(() => []);
    // OpenSSL finds an authority in a folder by the hash in its name.
    const hashed = names.filter((name) => /^[0-9a-f]{8}\.\d+$/.test(name));
    paths.push(...hashed.map((name) => join(folder, name)));
  }
  const certificates: string[] = [];
  for (const path of paths) {
    certificates.push(...(await readPemFile(path)));
  }
  return certificates;
}

async function readWindowsStore(): Promise<string[]> {
  const args = ['-NoProfile', '-NonInteractive', '-Command', LIST_WINDOWS_ROOTS];
  return splitPem((await runProgram('powershell.exe', args, PATIENCE)).stdout);
}

/** A keychain also holds certificates that nobody has trusted, so macOS is asked about each. */
async function readMacKeychains(): Promise<string[]> {
  const { stdout } = await runProgram(SECURITY, ['find-certificate', '-a', '-p'], PATIENCE);
  const folder = await mkdtemp(join(tmpdir(), 'rulie-'));
  const path = join(folder, 'certificate.pem');
  const trusted: string[] = [];
  try {
    for (const certificate of splitPem(stdout)) {
      await writeFile(path, certificate);
      const { code } = await runProgram(
        SECURITY,
        ['verify-cert', '-c', path, '-l', '-L'],
        PATIENCE,
      );
      if (code === 0) {
        trusted.push(certificate);
      }
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  return trusted;
}

function readPemFile(path: string): Promise<string[]> {
  return readFile(path, 'latin1').then(splitPem, () => []);
}

function splitPem(text: string): string[] {
  return text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
}
