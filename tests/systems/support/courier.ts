import { appendFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { NOBODY, UnpackedServer } from './unpacked-server.ts';

export class Courier extends UnpackedServer {
  prefix = 'INBOX.';
  /** Tells Courier where each user's mail is, for the folders under `#shared`. */
  sharedIndex = join(this.folder, 'shared-index');

  constructor() {
    super('courier');
  }

  prepare() {
    const inRoot = (path) => join(this.root, path);
    const libraries = [...this.libraryFolders(), inRoot('usr/lib')];
    return {
      command: [
        inRoot('usr/sbin/couriertcpd'),
        '-address=127.0.0.1',
        '-maxperip=40',
        '-nodnslookup',
        '-noidentlookup',
        `${this.port}`,
        inRoot('usr/lib/courier/courier/imaplogin'),
        inRoot('usr/bin/imapd'),
        'Maildir',
      ],
      env: {
        LD_LIBRARY_PATH: libraries.join(':'),
        // Without its file watcher, Courier stalls for over a second at each lock.
        GAMIN_DEBUG_SERVER: inRoot('usr/libexec/gam_server'),
        // This names the watcher's socket, which the whole machine can see.
        GAM_CLIENT_ID: basename(this.folder),
        // As in Debian's /etc/courier/imapd.
        IMAP_CAPABILITY:
          'IMAP4rev1 UIDPLUS CHILDREN NAMESPACE THREAD=ORDEREDSUBJECT THREAD=REFERENCES SORT QUOTA IDLE',
        IMAP_ACL: 1,
        IMAP_KEYWORDS: 1,
        IMAP_USELOCKS: 1,
        IMAP_SHAREDINDEXFILE: this.sharedIndex,
        // During IDLE Courier looks for changes this often, in seconds. Debian has 60.
        IMAP_IDLE_TIMEOUT: 1,
      },
      passwordSocket: join(this.makeFolder('run/courier/authdaemon'), 'socket'),
    };
  }

  newMailbox() {
    const mailbox = super.newMailbox();
    for (const name of ['tmp', 'new', 'cur']) {
      this.makeFolder(join(relative(this.folder, mailbox.maildir), name));
    }
    const entry = [mailbox.user, NOBODY, NOBODY, dirname(mailbox.maildir), 'Maildir'];
    appendFileSync(this.sharedIndex, `${entry.join('\t')}\n`);
    return mailbox;
  }

  sharedPath(owner, name) {
    return `#shared.${owner}.${name}`;
  }

  /** As authdaemond: after `AUTH` and a length come service, method, user and password. */
  answerSignIn(request) {
    const fields = /^AUTH \d+\n.*\n.*\n(.*)\n(.*)\n/m.exec(request.toString());
    if (!fields) {
      return undefined;
    }
    const [, user, password] = fields;
    const mailbox = this.findMailbox(user, password);
    if (!mailbox) {
      return 'FAIL\n';
    }
    return `UID=${NOBODY}\nGID=${NOBODY}\nHOME=${dirname(mailbox.maildir)}\nADDRESS=${user}\n.\n`;
  }
}
