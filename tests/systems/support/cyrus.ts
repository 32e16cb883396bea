import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UnpackedServer } from './unpacked-server.ts';

export class Cyrus extends UnpackedServer {
  /** With `isUnderInbox`, personal folders lie under `INBOX.`, as was the default before Cyrus 3. */
  constructor({ isUnderInbox }) {
    super('cyrus');
    this.isUnderInbox = isUnderInbox;
    this.prefix = isUnderInbox ? 'INBOX.' : '';
  }

  prepare() {
    for (const path of ['state/db', 'state/socket', 'spool', 'sieve']) {
      this.makeFolder(path);
    }
    const programs = join(this.root, 'usr/lib/cyrus/bin');
    const settings = join(this.folder, 'imapd.conf');
    const services = join(this.folder, 'cyrus.conf');
    const passwordSocket = join(this.folder, 'passwords');
    writeFileSync(settings, this.settings(passwordSocket));
    writeFileSync(services, this.services(programs, settings));
    return {
      command: [join(programs, 'master'), '-C', settings, '-M', services, '-p', '/run/cyrus.pid'],
      env: {
        LD_LIBRARY_PATH: [...this.libraryFolders(), ...this.libraryFolders('cyrus')].join(':'),
        SASL_PATH: this.libraryFolders('sasl2').join(':'),
      },
      passwordSocket,
    };
  }

  sharedPath(owner, name) {
    return this.isUnderInbox ? `user.${owner}.${name}` : `Other Users/${owner}/${name}`;
  }

  settings(passwordSocket) {
    const lines = [
      `configdirectory: ${this.folder}/state`,
      `partition-default: ${this.folder}/spool`,
      `sievedir: ${this.folder}/sieve`,
      `temp_path: ${this.makeFolder('tmp')}`,
      'cyrus_user: nobody',
      'servername: mail.example',
      'allowplaintext: yes',
      // Any value from 0 up has the first sign-in create the inbox.
      'autocreate_quota: 0',
      'sasl_mech_list: PLAIN LOGIN',
      'sasl_pwcheck_method: saslauthd',
      `sasl_saslauthd_path: ${passwordSocket}`,
      ...(this.isUnderInbox ? ['altnamespace: no', 'unixhierarchysep: no'] : []),
    ];
    return `${lines.join('\n')}\n`;
  }

  services(programs, settings) {
    return `
      START {
        recover cmd="${programs}/ctl_cyrusdb -C ${settings} -r"
        idled cmd="${programs}/idled -C ${settings}"
      }
      SERVICES {
        imap cmd="${programs}/imapd -C ${settings}" listen="127.0.0.1:${this.port}" proto="tcp4"
      }
    `;
  }

  /** As saslauthd: user, password, service and realm come each after its length in two bytes. */
  answerSignIn(request) {
    const fields = [];
    let rest = request;
    while (rest.length >= 2 && rest.length >= 2 + rest.readUInt16BE()) {
      const end = 2 + rest.readUInt16BE();
      fields.push(rest.toString('utf8', 2, end));
      rest = rest.subarray(end);
    }
    if (fields.length < 4) {
      return undefined;
    }
    const [user, password] = fields;
    return this.findMailbox(user, password) ? '\0\x02OK' : '\0\x02NO';
  }
}
