import { Mailbox } from '../../support/mailbox.ts';

/** Signs in with a bare name: the dot in an address would split the paths of shared folders. */
export class LoginMailbox extends Mailbox {
  password = `pass-${crypto.randomUUID()}`;

  account(overrides = {}) {
    return super.account({ email: `${this.user}@mail.example`, user: this.user, ...overrides });
  }

  /** Makes a folder in which `guest` may read, flag and expunge. Gives its path for each of them. */
  async shareFolder(name, guest) {
    const path = `${this.server.prefix}${name}`;
    await this.createFolders(path);
    const values = [path, guest.user, 'lrswite'].map((value) => ({ type: 'STRING', value }));
    const reply = await (await this.imap()).exec('SETACL', values);
    reply.next();
    return { ownerPath: path, guestPath: this.server.sharedPath(this.user, name) };
  }
}
