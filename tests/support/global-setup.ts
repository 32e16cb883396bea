import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the run one scratch folder, with certificates for the test servers in it. */
export default function setUp() {
  // Not the system's own temporary folder, whose path may be too long for a socket.
  const folder = mkdtempSync(join(process.platform === 'win32' ? tmpdir() : '/tmp', 'rulie-test-'));
  chmodSync(folder, 0o755);
  process.env.RULIE_TEST_SCRATCH = folder;

  const openssl = (line) =>
    execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  const newKey = (name) => `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
  openssl(`req -x509 ${newKey('ca')} -out ca.pem -days 60 -subj /CN=test-authority`);
  for (const name of ['self-signed', 'other-self-signed']) {
    openssl(`req -x509 ${newKey(name)} -out ${name}.pem -days 60 -subj /CN=127.0.0.1`);
  }
  const internet = [
    'mail.example',
    'imap.mail.example',
    'autoconfig.mail.example',
    'oauth2.googleapis.com',
  ];
  const trusted = [
    'IP:127.0.0.1',
    ...['localhost', ...internet].map((name) => `DNS:${name}`),
  ].join();
  const names = { trusted, misnamed: 'DNS:elsewhere.example' };
  for (const [name, altNames] of Object.entries(names)) {
    writeFileSync(join(folder, 'names.cnf'), `subjectAltName=${altNames}`);
    openssl(`req ${newKey(name)} -out request.pem -subj /CN=${name}`);
    openssl(
      `x509 -req -in request.pem -CA ca.pem -CAkey ca.key -CAcreateserial -days 60 -extfile names.cnf -out ${name}.pem`,
    );
  }
  // Not rmSync: vitest is waiting for its last worker to end meanwhile, and would take it for stuck.
  return () => rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
