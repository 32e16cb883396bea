import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface Need {
  /** Any one of these will do: a command, or an absolute path. */
  signs: string[];
  debian: string;
  /** Where Ubuntu's name for the package differs. */
  ubuntu?: string;
}

export const TEST_NEEDS: Need[] = [
  { signs: ['/usr/lib/dovecot/imap', '/usr/libexec/dovecot/imap'], debian: 'dovecot-imapd' },
  {
    signs: ['chromium', 'chromium-browser', 'google-chrome'],
    debian: 'chromium',
    ubuntu: 'chromium-browser',
  },
  // Chrome, and Chromium as a Snap, bring their own languages.
  {
    signs: ['/usr/lib/chromium/locales/fr.pak', 'chromium-browser', 'google-chrome'],
    debian: 'chromium-l10n',
    ubuntu: 'chromium-browser',
  },
  { signs: ['firefox', 'firefox-esr'], debian: 'firefox-esr', ubuntu: 'firefox' },
  { signs: ['Xvfb'], debian: 'xvfb' },
  { signs: ['dbus-daemon'], debian: 'dbus' },
  { signs: ['gnome-keyring-daemon'], debian: 'gnome-keyring' },
  { signs: ['notify-send'], debian: 'libnotify-bin' },
  { signs: ['xclip'], debian: 'xclip' },
  { signs: ['script'], debian: 'bsdutils' },
  { signs: ['openssl'], debian: 'openssl' },
  { signs: ['prlimit'], debian: 'util-linux' },
  { signs: ['git'], debian: 'git' },
  { signs: ['/usr/share/fonts'], debian: 'fonts-dejavu-core' },
];

/** Installs what is missing on Debian and Ubuntu. Elsewhere it names it, and ends this process. */
export function provideSystemPackages(needs: Need[]): void {
  const missing = needs.filter(({ signs }) => !signs.some(isPresent));
  if (missing.length === 0) {
    return;
  }
  const system = findSystem();
  const names = missing.map((need) => (system === 'ubuntu' && need.ubuntu) || need.debian);
  if (!system) {
    giveUp(`Install these first (the names are Debian's): ${names.join(' ')}`);
  }
  console.log(`Installing system packages with apt-get: ${names.join(' ')}`);
  const install = ['apt-get', 'install', '-y', '--no-install-recommends', ...names];
  // An unreachable source fails the update, yet the others may have all that is needed.
  runAsRoot('apt-get', 'update', '-qq');
  if (!runAsRoot('env', 'DEBIAN_FRONTEND=noninteractive', ...install)) {
    giveUp(`They could not be installed. Have this run as root: ${install.join(' ')}`);
  }
  if (names.includes('dovecot-imapd') && existsSync('/run/systemd/system')) {
    console.log('Switching off the mail server that the package started: tests run their own.');
    runAsRoot('systemctl', 'disable', '--now', 'dovecot');
  }
}

function isPresent(sign: string): boolean {
  const folders = sign.startsWith('/') ? ['/'] : (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(join(folder, sign)));
}

function findSystem(): 'debian' | 'ubuntu' | undefined {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const names = release.match(/^ID(_LIKE)?=.*/gm)?.join() ?? '';
  return (['ubuntu', 'debian'] as const).find((name) => names.includes(name));
}

function runAsRoot(...command: string[]): boolean {
  const sudo = process.stdin.isTTY ? ['sudo'] : ['sudo', '--non-interactive'];
  const [program = '', ...args] = process.getuid?.() === 0 ? command : [...sudo, ...command];
  return spawnSync(program, args, { stdio: 'inherit' }).status === 0;
}

function giveUp(message: string): never {
  console.error(message);
  process.exit(1);
}
