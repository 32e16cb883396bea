import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Holds what Rulie needs under Wine beside Node: `package`, the keyring's binary, and a DLL. */
export const WINDOWS_PARTS = fileURLToPath(
  new URL('../node_modules/.cache/windows', import.meta.url),
);
export const WINDOWS_KEYRING = '@napi-rs/keyring-win32-x64-msvc';

/** The keyring's binary imports this, and Wine 8 does not have it. */
const FORWARDER = 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng=advapi32.SystemFunction036\n';

export function provideWindowsParts(): void {
  const { version } = JSON.parse(
    readFileSync('node_modules/@napi-rs/keyring/package.json', 'utf8'),
  );
  const stamp = join(WINDOWS_PARTS, `.has-${version}`);
  if (existsSync(stamp)) {
    return;
  }
  mkdirSync(WINDOWS_PARTS, { recursive: true });
  const run = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { cwd: WINDOWS_PARTS, encoding: 'utf8' }).trim();
  run('tar', '-xzf', run('npm', 'pack', '--silent', `${WINDOWS_KEYRING}@${version}`));
  writeFileSync(join(WINDOWS_PARTS, 'forwarder.def'), FORWARDER);
  run('ld', '-m', 'i386pep', '--dll', '-e', '0', '-o', 'bcryptprimitives.dll', 'forwarder.def');
  writeFileSync(stamp, '');
}
