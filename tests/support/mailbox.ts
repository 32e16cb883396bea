import { chownSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { MAIL_OWNER } from './dovecot.ts';

export function composeMail({
  subject = 'Hello',
  body = 'Some text.',
  headers = {},
  ...named
} = {}) {
  const fields = {
    From: named.from ?? 'Ada Lovelace <ada@family.example>',
    To: named.to ?? 'me@mail.example',
    Subject: subject,
    Date: 'Mon, 01 Jan 2001 12:00:00 +0000',
    'Message-ID': `<${named.messageId ?? `${crypto.randomUUID()}@family.example`}>`,
    'Content-Type': 'text/plain; charset=utf-8',
    ...headers,
  };
  const lines = Object.entries(fields).filter(([, value]) => value !== null);
  return `${lines.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n${body}\r\n`;
}

/** A user's mail on the server, as their other mail program sees it. */
export class Mailbox {
  constructor(server, user) {
    this.server = server;
    this.user = user;
    this.maildir = join(server.folder, 'mail', user, 'Maildir');
  }

  /** What Rulie needs to add this account, directly or by way of a relay. */
  account(overrides = {}) {
    const { user: email, password, server } = this;
    return {
      email,
      password,
      host: '127.0.0.1',
      port: server.port,
      security: 'none',
      ...overrides,
    };
  }

  async imap(folder) {
    if (!this.client?.usable) {
      const auth = { user: this.user, pass: this.password };
      const options = { host: '127.0.0.1', port: this.server.port, doSTARTTLS: false, auth };
      this.client = new ImapFlow({
        ...options,
        logger: false,
        disableAutoIdle: true,
        disableCompression: true,
      });
      this.client.on('error', () => {});
      await this.client.connect();
    }
    if (folder) {
      await this.client.mailboxOpen(folder);
    }
    return this.client;
  }

  /** Takes a mail's source, or fields for `composeMail`. Gives the UID. */
  async deliver(mail, { folder = 'INBOX', flags = [], arrivedAt } = {}) {
    const source = typeof mail === 'string' || Buffer.isBuffer(mail) ? mail : composeMail(mail);
    const date = arrivedAt && new Date(arrivedAt);
    return (await (await this.imap()).append(folder, source, flags, date)).uid;
  }

  /** Puts a mail into the inbox, or into a `folder` that exists, as a delivery agent does: quickly, and also while Dovecot is down. */
  drop(mail, { arrivedAt, isRead, folder } = {}) {
    const name = `${Date.now()}.${crypto.randomUUID()}`;
    if (!this.hasMaildir) {
      for (const path of ['..', '.', 'tmp', 'new', 'cur'].map((each) => join(this.maildir, each))) {
        mkdirSync(path, { recursive: true });
        chownSync(path, MAIL_OWNER.uid, MAIL_OWNER.gid);
      }
      this.hasMaildir = true;
    }
    const draft = join(this.maildir, 'tmp', name);
    writeFileSync(
      draft,
      typeof mail === 'string' || Buffer.isBuffer(mail) ? mail : composeMail(mail),
    );
    if (arrivedAt) {
      utimesSync(draft, new Date(arrivedAt), new Date(arrivedAt));
    }
    const place = folder ? join(this.maildir, `.${folder}`) : this.maildir;
    renameSync(draft, join(place, isRead ? `cur/${name}:2,S` : `new/${name}`));
  }

  async createFolders(...names) {
    for (const name of names) {
      await (await this.imap()).mailboxCreate(name);
    }
  }

  async setRead(uid, isRead = true, folder = 'INBOX') {
    const client = await this.imap(folder);
    await client[isRead ? 'messageFlagsAdd' : 'messageFlagsRemove'](String(uid), ['\\Seen'], {
      uid: true,
    });
  }

  async remove(uid, folder = 'INBOX') {
    await (await this.imap(folder)).messageDelete(String(uid), { uid: true });
  }

  /** Gives the UID in the new folder. */
  async move(uid, from, to) {
    const moved = await (await this.imap(from)).messageMove(String(uid), to, { uid: true });
    return moved.uidMap.get(uid);
  }

  /** The subject of each mail that is not marked deleted, in order. */
  async subjectsIn(folder = 'INBOX') {
    const client = await this.imap(folder);
    await client.noop();
    const rows =
      client.mailbox.exists > 0
        ? await client.fetchAll('1:*', { envelope: true, flags: true })
        : [];
    const live = rows.filter(({ envelope, flags }) => envelope && !flags.has('\\Deleted'));
    return live.map(({ envelope }) => envelope.subject).sort();
  }

  /** Each mail's subject with its lasting flags. */
  async contents(folder = 'INBOX') {
    const rows = await (await this.imap(folder)).fetchAll('1:*', { envelope: true, flags: true });
    // A flag that another client changes meanwhile comes as a row of its own.
    const asked = rows.filter(({ envelope }) => envelope);
    return Object.fromEntries(
      asked.map(({ envelope, flags }) => [
        envelope.subject,
        [...flags].filter((flag) => flag !== '\\Recent'),
      ]),
    );
  }

  /** These folders with their mail, as JSON for `restore`. Their UIDs must have no gaps. */
  async snapshot(...paths) {
    const folders = [];
    for (const path of paths) {
      const client = await this.imap(path);
      const rows = await client.fetchAll('1:*', { source: true, internalDate: true });
      const mails = rows.map((row) => ({ source: `${row.source}`, arrivedAt: row.internalDate }));
      folders.push({ path, uidValidity: Number(client.mailbox.uidValidity), mails });
    }
    return { user: this.user, password: this.password, folders };
  }

  /** Fills a new mailbox from a snapshot, with the same UIDs. */
  async restore({ folders }) {
    for (const { path, uidValidity, mails } of folders) {
      await this.createFolders(...(path === 'INBOX' ? [] : [path]));
      for (const { source, arrivedAt } of mails) {
        await this.deliver(source, { folder: path, arrivedAt });
      }
      this.setUidValidity(uidValidity, path);
    }
  }

  setUidValidity(uidValidity, folder = 'INBOX') {
    this.close();
    const update = ['mailbox', 'update', '-u', this.user, '--uid-validity', `${uidValidity}`];
    this.server.doveadm(...update, folder);
  }

  close() {
    this.client?.close();
  }
}
