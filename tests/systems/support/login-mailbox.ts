import { Mailbox } from '../../support/mailbox.ts';

/** Signs in with a bare name: the dot in an address would split the paths of shared folders. */
export class LoginMailbox extends Mailbox {
  password = `pass-${crypto.randomUUID()}`;

  account(overrides = {}) {
    return super.account({ email: `${this.user}@mail.example`, user: this.user, ...overrides });
  }
}
