import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { stopProcess } from '../support/processes.ts';

/** Debian's Mailnag on one account, with IDLE and desktop notifications and nothing else. */
export function startMailnag({ email, password, host, port }, { env: inherited, home }) {
  const env = { ...inherited, GIO_USE_NETWORK_MONITOR: 'base', NO_AT_BRIDGE: '1' };
  const id = createHash('md5').update(`${email}${host}True`).digest('hex');
  const attributes = ['xdg:schema', 'com.github.pulb.mailnag', 'id', id];
  execFileSync('secret-tool', ['store', '--label', 'Mailnag', ...attributes], {
    env,
    input: password,
  });

  const account = {
    enabled: 1,
    type: 'imap',
    name: 'Bench',
    user: email,
    server: host,
    port,
    ssl: 0,
    imap: 1,
    idle: 1,
  };
  const lines = Object.entries(account).map(([key, value]) => `${key} = ${value}`);
  mkdirSync(join(home, '.config/mailnag'), { recursive: true });
  writeFileSync(
    join(home, '.config/mailnag/mailnag.cfg'),
    ['[core]', 'enabled_plugins = libnotifyplugin', '[account1]', ...lines].join('\n'),
  );
  const child = spawn('mailnag', ['--quiet'], { env, stdio: 'ignore' });
  onTestFinished(() => stopProcess(child, 'SIGKILL'));
  return child;
}
