import { once } from 'node:events';
import hoodiecrow from 'hoodiecrow-imap';
import { onTestFinished } from 'vitest';
import { composeMail } from './mailbox.ts';
import { Relay } from './relay.ts';

export const ALL_MAIL = '[Gmail]/All Mail';

/** Gmail's IMAP extensions, as Google documents them: labels as folders, ids, and raw search. */
export class Gmail {
  static async start({ showsAllMail = true, hasThreadIds = true, labels = [] } = {}) {
    const gmail = new Gmail();
    const allMail = showsAllMail
      ? { 'All Mail': { 'special-use': '\\All' }, Bin: { 'special-use': '\\Trash' } }
      : {};
    const folders = {
      Work: {},
      Bills: {},
      Trips: {},
      ...Object.fromEntries(labels.map((label) => [label, {}])),
      '[Gmail]': { flags: ['\\Noselect'], folders: allMail },
    };
    gmail.imap = hoodiecrow({
      plugins: ['ID', 'IDLE', 'MOVE', 'UIDPLUS', 'SPECIAL-USE', 'X-GM-EXT-1', gmailExtras],
      users: { 'me+x@gmail.example': { password: 'abcdefghijklmnop' } },
      storage: { INBOX: {}, '': { separator: '/', folders } },
    });
    if (!hasThreadIds) {
      delete gmail.imap.fetchHandlers['X-GM-THRID'];
    }
    await once(gmail.imap.server.listen(0, '127.0.0.1'), 'listening');
    gmail.relay = await Relay.start(gmail.imap.server.address().port);
    onTestFinished(() => void gmail.imap.close());
    return gmail;
  }

  account(more) {
    const server = { host: '127.0.0.1', port: this.relay.port, security: 'none' };
    return { email: 'me+x@gmail.example', password: 'abcd efgh ijkl mnop', ...server, ...more };
  }

  /** `categories` are those whose search finds the mail. */
  deliver(fields, { id, thread = id, folders = ['INBOX'], labels = [], categories = ['primary'] }) {
    const raw = composeMail(fields);
    for (const folder of folders) {
      const { message } = this.imap.appendMessage(folder, [], new Date(), raw);
      Object.assign(message, { 'X-GM-MSGID': id, 'X-GM-LABELS': [...labels], thread, categories });
    }
  }

  contents(folder) {
    return this.imap.getMailbox(folder).messages;
  }
}

function gmailExtras(server) {
  server.registerCapability('X-GM-EXT-1');
  // HIGHESTMODSEQ is one number for the whole account, so any new mail raises it in every label.
  server.registerCapability('CONDSTORE');
  server.allowedStatus.push('HIGHESTMODSEQ');
  const getStatus = server.getStatus.bind(server);
  server.getStatus = (mailbox) => {
    const all = Object.values(server.folderCache);
    mailbox.HIGHESTMODSEQ = all.reduce((sum, { uidnext }) => sum + uidnext, 0);
    return getStatus(mailbox);
  };
  server.fetchHandlers['X-GM-THRID'] = (_connection, { thread = '1' }) => ({
    type: 'ATOM',
    value: thread,
  });
  server.searchHandlers['X-GM-RAW'] = (_connection, message, _sequence, query) =>
    message.categories.some((category) => query.includes(`category:${category}`));
}
