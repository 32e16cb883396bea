import type { AccountView } from '../api/account.ts';
import { MINUTE, SECOND } from '../base/durations.ts';
import type { Problem } from '../base/errors.ts';
import type { Notices } from '../notifications/notices.ts';
import type { NoticeStore } from '../store/notice-store.ts';
import { stableId } from '../system/stable-id.ts';

/** A keychain is often unlocked a moment after the browser starts. */
const KEYCHAIN_GRACE = 10 * SECOND;

/** A network takes a while to come back after a sleep. */
const WAKING_GRACE = 30 * SECOND;

interface Trouble {
  kind: 'signIn' | 'keychain' | 'unreachable' | 'folder';
  title: string;
  /** How long it may last before the user is told. */
  grace: number;
}

/** Tells the user, once, of an account that is not being watched: silence must mean "no mail". */
export class TroubleWatch {
  constructor(
    private readonly store: NoticeStore,
    private readonly notices: Notices,
    private readonly mailCheckPeriod: () => number,
  ) {}

  /** Time spent not running does not count against a server. Each account reports anew. */
  onStart(accounts: AccountView[]): void {
    for (const { id, isShown } of accounts.flatMap((account) => this.store.of(account.id))) {
      if (!isShown) {
        this.store.delete(id);
      }
    }
  }

  /** Nor does time slept through. A trouble that goes on is not reported again, so its notice stays. */
  onWake(slept: number, now: number): void {
    for (const notice of this.store.unshown().filter(({ accountId }) => accountId)) {
      this.notices.raise({ ...notice, due: Math.max(notice.due + slept, now + WAKING_GRACE) });
    }
  }

  review(account: AccountView, all: AccountView[], now: number): void {
    if (account.state === 'connecting' || account.problem?.code === 'STORAGE_FAILED') {
      return;
    }
    const trouble = account.problem && this.troubleOf(account, account.problem, all);
    const id = trouble ? stableId(account.id, trouble.kind) : undefined;
    const raised = this.store.of(account.id);
    // A refused sign-in is not over just because the network has gone too.
    const isDown = account.state !== 'watching' && account.state !== 'off';
    for (const notice of raised.filter((each) => each.id !== id && !(isDown && each.isShown))) {
      this.notices.settle(notice.id);
    }
    const same = raised.find((each) => each.id === id);
    if (id && trouble && account.problem && !same?.isShown) {
      const message = `${account.problem.message} ${account.problem.remedy}`;
      const content = { title: trouble.title, message, count: 0 };
      const due = same?.due ?? now + trouble.grace;
      this.notices.raise({ id, accountId: account.id, due, content });
    }
  }

  private troubleOf(
    account: AccountView,
    problem: Problem,
    all: AccountView[],
  ): Trouble | undefined {
    const { email, state } = account;
    const grace = Math.min(Math.max(5 * this.mailCheckPeriod(), MINUTE), 15 * MINUTE);
    if (state === 'needsSignIn') {
      return { kind: 'signIn', title: `Sign in again to ${email}`, grace: 0 };
    }
    if (problem.code === 'SIGN_IN_REFUSED') {
      // Its quick retries are still to come, and end in one of the other states.
      return undefined;
    }
    if (state === 'keychainLocked' || state === 'keychainUnavailable') {
      const isTold = all.some((other) => other.id !== account.id && this.hasKeychainNotice(other));
      const title =
        state === 'keychainLocked'
          ? 'Unlock your keychain to get mail notifications'
          : 'Rulie cannot read your mail passwords';
      return isTold ? undefined : { kind: 'keychain', title, grace: KEYCHAIN_GRACE };
    }
    if (state === 'watching') {
      return { kind: 'folder', title: `Some mail in ${email} cannot be checked`, grace };
    }
    const isCertificate = problem.code === 'CERTIFICATE_UNTRUSTED';
    const title = isCertificate
      ? `The server of ${email} is not trusted`
      : `Rulie cannot reach ${email}`;
    return { kind: 'unreachable', title, grace };
  }

  private hasKeychainNotice(account: AccountView): boolean {
    return this.store.of(account.id).some(({ id }) => id === stableId(account.id, 'keychain'));
  }
}
