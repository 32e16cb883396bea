import { fileURLToPath } from 'node:url';
import { provideUnpackedPackages } from './unpacked-packages.ts';

const PACKAGES = {
  cyrus: ['cyrus-imapd', 'cyrus-common'],
  courier: ['courier-imap', 'courier-base', 'courier-authlib', 'gamin'],
};

/** The folder that stands for `/` to a server's files and libraries. */
export function rootOf(server: string): string {
  return fileURLToPath(new URL(`../node_modules/.cache/mail-servers/${server}`, import.meta.url));
}

/** Installing either server would remove the other, and Dovecot, which `npm test` needs. */
export function provideMailServers(): void {
  for (const [server, packages] of Object.entries(PACKAGES)) {
    provideUnpackedPackages(packages, rootOf(server));
  }
}
