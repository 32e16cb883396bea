import type { AccountView } from '../api/account.ts';
import type { Settings } from '../api/settings.ts';
import { MINUTE, SECOND } from '../base/durations.ts';
import type { Problem } from '../base/errors.ts';
import { nameOfAccount } from '../rules/rule-accounts.ts';
import type { Clock } from '../system/clock.ts';
import { stableId } from '../system/stable-id.ts';
import { phrase, type Words } from '../words/words.ts';
import { allClearOf, type Notices, noticeOf, type OpenNotice } from './queue/notices.ts';

/** A keychain is often unlocked a moment after the browser starts. */
const KEYCHAIN_GRACE = 10 * SECOND;

/** A network takes a while to come back after a sleep. */
const WAKING_GRACE = 30 * SECOND;

const NAMELESS = phrase('notice_someAccount');

interface Trouble {
  kind: 'signIn' | 'keychain' | 'unreachable' | 'folder';
  /** Given the account's name, or words that stand for it. */
  title(name: Words): Words;
  /** How long it may last before the user is told. */
  grace: number;
}

/** Tells the user, once, of an account that is not being watched: silence must mean "no mail". */
export class AccountNotices {
  constructor(
    private readonly notices: Notices,
    private readonly clock: Clock,
    private readonly settings: () => Settings,
  ) {}

  /** Time in which Rulie did not run does not count toward a notice's delay, so each account reports anew. */
  onStart(): void {
    for (const { id } of this.unshown()) {
      this.notices.settle(id);
    }
    this.notices.putOffSending(this.clock.now() + WAKING_GRACE);
  }

  /** Time asleep does not count toward a notice's delay. */
  onWake(slept: number): void {
    for (const { id, notice, accountId, due: former } of this.unshown()) {
      const due = Math.max(former + slept, this.clock.now() + WAKING_GRACE);
      this.notices.raise(id, notice, { due, accountId });
    }
    this.notices.putOffSending(this.clock.now() + WAKING_GRACE);
  }

  review(account: AccountView, all: AccountView[]): void {
    if (account.state === 'connecting' || account.problem?.code === 'STORAGE_FAILED') {
      return;
    }
    const trouble = account.problem && this.troubleOf(account, account.problem, all);
    const id = trouble ? stableId(account.id, trouble.kind) : undefined;
    const raised = this.noticesOf(account);
    // A refused sign-in is not over just because the network has gone too.
    const isDown = account.state !== 'watching' && account.state !== 'off';
    const name = nameOfAccount(account);
    const allClear =
      account.state === 'watching' && !account.problem
        ? allClearOf(phrase('notice_watchingAgain', name), phrase('notice_watchingAgain', NAMELESS))
        : undefined;
    const ended = raised.filter((each) => each.id !== id && !(isDown && each.isTold));
    this.notices.settleAll(
      ended.map((each) => each.id),
      allClear,
    );
    if (id && trouble && account.problem) {
      const due = raised.find((each) => each.id === id)?.due ?? this.clock.now() + trouble.grace;
      const notice = noticeOf(trouble.title(name), account.problem, trouble.title(NAMELESS));
      this.notices.raise(id, notice, { due, accountId: account.id });
    }
  }

  private unshown(): OpenNotice[] {
    return this.notices.list().filter(({ accountId, isTold }) => accountId && !isTold);
  }

  private noticesOf({ id }: AccountView): OpenNotice[] {
    return this.notices.list().filter(({ accountId }) => accountId === id);
  }

  private troubleOf(
    account: AccountView,
    problem: Problem,
    all: AccountView[],
  ): Trouble | undefined {
    const { state } = account;
    const grace = Math.min(
      Math.max(5 * this.settings().mailCheckSeconds * SECOND, MINUTE),
      15 * MINUTE,
    );
    if (state === 'needsSignIn') {
      return { kind: 'signIn', title: (name) => phrase('notice_signIn', name), grace: 0 };
    }
    if (problem.code === 'SIGN_IN_REFUSED') {
      // Its quick retries are still to come, and end in one of the other states.
      return undefined;
    }
    if (state === 'keychainLocked' || state === 'keychainUnavailable') {
      const isTold = all.some((other) => other.id !== account.id && this.hasKeychainNotice(other));
      const title =
        state === 'keychainLocked'
          ? phrase('notice_keychainLocked')
          : phrase('notice_keychainUnavailable');
      return isTold ? undefined : { kind: 'keychain', title: () => title, grace: KEYCHAIN_GRACE };
    }
    if (state === 'watching') {
      return { kind: 'folder', title: (name) => phrase('notice_folder', name), grace };
    }
    const isCertificate = problem.code === 'CERTIFICATE_UNTRUSTED';
    const title = (name: Words): Words =>
      isCertificate ? phrase('notice_certificate', name) : phrase('notice_unreachable', name);
    return { kind: 'unreachable', title, grace };
  }

  private hasKeychainNotice(account: AccountView): boolean {
    return this.noticesOf(account).some(({ id }) => id === stableId(account.id, 'keychain'));
  }
}
