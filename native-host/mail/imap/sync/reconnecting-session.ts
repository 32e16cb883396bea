import { DAY, SECOND } from '../../../base/durations.ts';
import { type Problem, problemOf, RulieError } from '../../../base/errors.ts';
import { ImapConnection } from '../connection.ts';
import type { Login } from '../login.ts';
import type { ImapTask } from '../with-connection.ts';
import { BackOff } from './back-off.ts';
import { InterruptibleSleep } from './interruptible-sleep.ts';
import { SyncLoop, type SyncLoopOptions } from './sync-loop.ts';

const LONGEST_TIMEOUT = 45 * SECOND;
const KEYCHAIN_POLL = 3 * SECOND;
const RENEWAL_RETRY = 30 * SECOND;

/** Trying these again would only get the account locked by its provider. */
export const NEEDS_USER = [
  'SIGN_IN_REFUSED',
  'PASSWORD_REQUIRED',
  'CLIENT_REQUIRED',
  'ADMIN_CONSENT_REQUIRED',
];

export interface SessionOptions extends SyncLoopOptions {
  login(): Promise<Login>;
  mayConnect(): boolean;
  onStateChange(): void;
  onFailure(error: unknown): void;
}

/** One IMAP session of an account, which signs in again whenever its connection ends. */
export class ReconnectingSession {
  /** Why the last connection ended; null again once a check has succeeded. */
  problem: Problem | null = null;
  isUp = false;
  private loop: SyncLoop | undefined;
  private connection: ImapConnection | undefined;
  private readonly pause = new InterruptibleSleep();
  private readonly backOff = new BackOff();
  private renewal: NodeJS.Timeout | undefined;
  /** Its connection is being replaced by one with a newer token, which is no fault. */
  private isRenewing = false;
  private timeouts = 0;
  private isStopped = false;

  constructor(private readonly options: SessionOptions) {}

  async start(): Promise<void> {
    while (!this.isStopped) {
      if (this.options.mayConnect()) {
        const wait = await this.connectOnce();
        await (this.isStopped ? undefined : this.pause.sleep(wait));
      } else {
        await this.pause.sleep(Number.POSITIVE_INFINITY);
      }
    }
  }

  stop(): void {
    this.isStopped = true;
    this.connection?.close();
    this.pause.interrupt();
  }

  /** Drops the connection without waiting to find that it is dead, and connects again at once. */
  reconnect(): void {
    this.backOff.reset();
    this.connection?.close();
    this.retryNow();
  }

  retryNow(): void {
    if (!NEEDS_USER.includes(this.problem?.code ?? '')) {
      this.pause.interrupt();
    }
  }

  /** Wakes the loop, so that it rereads its list of folders and its check period. */
  wake(): void {
    this.loop?.wake();
  }

  async check(): Promise<void> {
    await this.loop?.check();
  }

  runTask<Result>(task: ImapTask<Result>): Promise<Result> {
    if (this.loop) {
      return this.loop.runTask(task);
    }
    const offline = new RulieError('CONNECTION_FAILED', 'The account is not connected.');
    return Promise.reject(this.problem ? RulieError.from(this.problem) : offline);
  }

  /** Gives how long to wait before the next attempt. */
  private async connectOnce(): Promise<number> {
    let upSince: number | undefined;
    const loop = new SyncLoop({
      ...this.options,
      onChecked: () => {
        upSince ??= performance.now();
        this.timeouts = 0;
        this.setState(true, null);
        this.options.onChecked();
      },
    });
    this.loop = loop;
    try {
      await loop.run(await this.signIn(loop));
    } catch (error) {
      this.timeouts += this.connection?.hasTimedOut ? 1 : 0;
      this.connection?.close();
      this.connection = undefined;
      this.loop = undefined;
      clearTimeout(this.renewal);
      loop.abandon(problemOf(error));
      if (this.isRenewing) {
        this.isRenewing = false;
        return 0;
      }
      if (!this.isStopped) {
        this.options.onFailure(error);
        this.setState(false, problemOf(error));
      }
    }
    return this.waitAfterFailure(upSince === undefined ? 0 : performance.now() - upSince);
  }

  private async signIn(loop: SyncLoop): Promise<ImapConnection> {
    const login = await this.options.login();
    const connection = new ImapConnection(login, () => this.timeout(), loop);
    this.connection = connection;
    if (this.isStopped) {
      connection.close();
    }
    await connection.signIn();
    if (login.token) {
      this.renewIn(login.token.renewAt - Date.now(), connection);
    }
    return connection;
  }

  /** Servers end a connection when its token expires. It is kept until a new token is at hand. */
  private renewIn(wait: number, connection: ImapConnection): void {
    const renew = async (): Promise<void> => {
      const fault = await this.options.login().then(() => undefined, problemOf);
      if (connection !== this.connection) {
        return;
      }
      if (fault && !NEEDS_USER.includes(fault.code)) {
        this.renewIn(RENEWAL_RETRY, connection);
        return;
      }
      this.isRenewing = !fault;
      connection.close(fault && RulieError.from(fault));
    };
    this.renewal = setTimeout(renew, Math.min(Math.max(wait, SECOND), DAY));
  }

  private waitAfterFailure(uptime: number): number {
    const code = this.problem?.code ?? '';
    if (NEEDS_USER.includes(code)) {
      return Number.POSITIVE_INFINITY;
    }
    return code === 'KEYCHAIN_LOCKED' ? KEYCHAIN_POLL : this.backOff.nextWait(uptime);
  }

  /**
   * How long the server may stay silent over a command. It is shorter than one check period, so
   * that a dead link is found within two. From the second timeout in a row it doubles, so that a
   * server that is only slow gets through in the end.
   */
  private timeout(): number {
    const usual = Math.min(0.8 * this.options.period(), LONGEST_TIMEOUT);
    return Math.min(usual * 2 ** Math.max(0, this.timeouts - 1), 4 * LONGEST_TIMEOUT);
  }

  private setState(isUp: boolean, problem: Problem | null): void {
    const hasChanged = isUp !== this.isUp || problem?.message !== this.problem?.message;
    this.isUp = isUp;
    this.problem = problem;
    if (hasChanged) {
      this.options.onStateChange();
    }
  }
}
