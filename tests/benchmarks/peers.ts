import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { condaFolder } from '../../scripts/conda-packages.ts';
import { stopProcess } from '../support/processes.ts';
import { RULIE } from '../support/rulie.ts';
import { scratchPath } from '../support/scratch.ts';

/** Debian's Mailnag on one account, with IDLE and desktop notifications and nothing else. */
export function startMailnag({ email, password, host, port, security }, { env: inherited, home }) {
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
    ssl: Number(security === 'tls'),
    imap: 1,
    idle: 1,
  };
  const lines = Object.entries(account).map(([key, value]) => `${key} = ${value}`);
  mkdirSync(join(home, '.config/mailnag'), { recursive: true });
  writeFileSync(
    join(home, '.config/mailnag/mailnag.cfg'),
    ['[core]', 'enabled_plugins = libnotifyplugin', '[account1]', ...lines].join('\n'),
  );
  return start('mailnag', ['--quiet'], env);
}

/** Debian's imapfilter in a loop: IDLE, search for new UIDs, fetch the subject, run notify-send. */
export function startImapfilter({ email, password, host, port, security }, { env, home }) {
  const script = join(home, 'imapfilter.lua');
  writeFileSync(
    script,
    `options.starttls = false
     local inbox = IMAP { server = '${host}', port = ${port}, username = '${email}', password = '${password}',
       ${security === 'tls' ? "ssl = 'auto'" : ''} }.INBOX
     local _, _, _, next_uid = inbox:check_status()
     while true do
       inbox:enter_idle()
       for _, mail in ipairs(inbox:send_query('UID ' .. next_uid .. ':*')) do
         local uid = mail[2]
         if uid >= next_uid then
           next_uid = uid + 1
           local subject = inbox[uid]:fetch_field('subject'):gsub("'", '')
           os.execute("notify-send -- '" .. subject .. "'")
         end
       end
     end`,
  );
  return start('imapfilter', ['-c', script, '-t', scratchPath('ca.pem')], env);
}

/** A copy of Node that no other process shares, or its pages would be divided among them and seem fewer. */
export function copyOfNode(home, node = process.execPath) {
  const copy = join(home, 'bin/node');
  mkdirSync(join(home, 'bin'));
  copyFileSync(node, copy);
  // Where Node has libraries of its own, they lie beside it.
  symlinkSync(join(node, '../../lib'), join(home, 'lib'));
  return copy;
}

/** Node that only keeps a timer. */
export async function startBareNode(node) {
  const child = spawn(node, ['-e', 'setInterval(() => console.log(), 1000)'], { env: {} });
  onTestFinished(() => stopProcess(child, 'SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

function start(program, args, env) {
  const child = spawn(program, args, { env, stdio: 'ignore' });
  onTestFinished(() => stopProcess(child, 'SIGKILL'));
  return child;
}

/** The Node that the archive carries, where it can be had, and the one that runs this. Goals are for the first. */
export const NODES = [join(condaFolder('linux-node'), 'bin/node'), process.execPath].filter(
  existsSync,
);

export function onMeasuredNode(rulie) {
  rulie.program = [copyOfNode(rulie.home, NODES[0]), RULIE];
  return rulie;
}
