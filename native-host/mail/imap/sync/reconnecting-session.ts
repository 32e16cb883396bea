import { backOff } from '../../../base/back-off.ts';
import { DAY, SECOND } from '../../../base/durations.ts';
import { type Problem, problemOf, RulieError, withRemedy } from '../../../base/errors.ts';
import { phrase } from '../../../words/words.ts';
import { ImapConnection } from '../connection.ts';
import type { Login, PasswordMethod } from '../login.ts';
import type { ImapTask } from '../with-connection.ts';
import { InterruptibleSleep } from './interruptible-sleep.ts';
import { ReconnectPace } from './reconnect-pace.ts';
import type { SignInPace } from './sign-in-pace.ts';
import { SyncLoop, type SyncLoopOptions } from './sync-loop.ts';

const LONGEST_TIMEOUT = 45 * SECOND;
const KEYCHAIN_POLL = 3 * SECOND;
const RENEWAL_RETRY = 30 * SECOND;

/** Unlike a refused password, these do not pass by themselves. */
const CERTAIN_REFUSALS = ['PASSWORD_REQUIRED', 'CLIENT_REQUIRED', 'ADMIN_CONSENT_REQUIRED'];
const REFUSALS = ['SIGN_IN_REFUSED', ...CERTAIN_REFUSALS];

const WILL_RETRY = phrase('remedy_willRetry');

export interface SessionOptions extends SyncLoopOptions {
  pace: SignInPace;
  login(): Promise<Login>;
  mayConnect(): boolean;
  onStateChange(): void;
  onFailure(error: unknown, problem: Problem): void;
}

/** One IMAP session of an account, which signs in again whenever its connection ends. */
export class ReconnectingSession {
  /** Why the last connection ended; null again once a check has succeeded. */
  problem: Problem | null = null;
  isUp = false;
  /** Absent between two attempts to connect. */
  loop: SyncLoop | undefined;
  private connection: ImapConnection | undefined;
  private readonly pause = new InterruptibleSleep();
  private readonly reconnects = new ReconnectPace();
  private renewal: NodeJS.Timeout | undefined;
  /** Its connection is being replaced by one with a newer token, which is no fault. */
  private isRenewing = false;
  private timeouts = 0;
  private passwordMethod: PasswordMethod | undefined;
  private isStopped = false;

  constructor(private readonly options: SessionOptions) {}

  /** The sign-in was refused so often, or so clearly, that the user should be told. */
  get needsUser(): boolean {
    return REFUSALS.includes(this.problem?.code ?? '') && this.options.pace.areQuickRetriesOver;
  }

  async start(): Promise<void> {
    const { mayConnect, pace, clock } = this.options;
    while (!this.isStopped) {
      const waitFirst = mayConnect() ? pace.waitLeft(clock.now()) : Number.POSITIVE_INFINITY;
      const wait = waitFirst > 0 ? waitFirst : await this.connectOnce();
      await (this.isStopped ? undefined : this.pause.sleep(wait));
    }
  }

  stop(): void {
    this.isStopped = true;
    this.connection?.close();
    this.pause.interrupt();
  }

  /** Drops the connection without waiting to find that it is dead, and connects again at once. */
  reconnect(): void {
    this.reconnects.reset();
    this.connection?.close();
    this.retryNow();
  }

  /** Cuts a back-off short, but not the wait after a refused sign-in. */
  retryNow(): void {
    this.pause.interrupt();
  }

  disconnect(problem: Problem): void {
    this.connection?.close(RulieError.from(problem));
  }

  runTask<Result>(task: ImapTask<Result>): Promise<Result> {
    if (this.loop) {
      return this.loop.runTask(task);
    }
    const offline = new RulieError('CONNECTION_FAILED', phrase('error_notConnected'));
    return Promise.reject(this.problem ? RulieError.from(this.problem) : offline);
  }

  /** Gives how long to wait before the next attempt. */
  private async connectOnce(): Promise<number> {
    let upSince: number | undefined;
    const loop = new SyncLoop({
      ...this.options,
      onChecked: () => {
        upSince ??= this.options.clock.monotonic();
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
        this.recordFailure(error);
      }
    }
    return this.waitAfterFailure(
      upSince === undefined ? 0 : this.options.clock.monotonic() - upSince,
    );
  }

  private recordFailure(error: unknown): void {
    const { pace, onFailure, clock } = this.options;
    const problem = problemOf(error);
    onFailure(error, problem);
    if (REFUSALS.includes(problem.code)) {
      pace.recordRefusal(clock.now(), { isCertain: CERTAIN_REFUSALS.includes(problem.code) });
      this.setState(false, pace.areQuickRetriesOver ? problem : withRemedy(problem, WILL_RETRY));
    } else if (this.needsUser && problem.code === 'SERVER_BUSY' && !problem.retryAt) {
      // After wrong passwords a server may say only that there were too many attempts.
      pace.recordRefusal(clock.now());
    } else {
      this.setState(false, problem);
    }
  }

  private async signIn(loop: SyncLoop): Promise<ImapConnection> {
    const { pace } = this.options;
    const login = { ...(await this.options.login()), onlyMethod: this.methodOfRetry() };
    const connection = new ImapConnection(login, this.options.clock, () => this.timeout(), loop);
    this.connection = connection;
    if (this.isStopped) {
      connection.close();
    }
    await connection.signIn();
    pace.recordSuccess();
    this.passwordMethod = connection.passwordMethod;
    if (login.token) {
      this.renewIn(login.token.renewAt - this.options.clock.now(), connection);
    }
    return connection;
  }

  /**
   * Trying a second method on every retry would double the failures that count towards a lock.
   * So a retry uses the method that has worked, and if none has, the methods take turns.
   */
  private methodOfRetry(): PasswordMethod | undefined {
    const { retryNumber } = this.options.pace;
    const inTurn = retryNumber % 2 === 1 ? 'AUTH=PLAIN' : 'LOGIN';
    return retryNumber > 0 ? (this.passwordMethod ?? inTurn) : undefined;
  }

  /** Servers end a connection when its token expires. It is kept until a new token is at hand. */
  private renewIn(wait: number, connection: ImapConnection): void {
    const renew = async (): Promise<void> => {
      const fault = await this.options.login().then(() => undefined, problemOf);
      if (connection !== this.connection) {
        return;
      }
      if (fault && !REFUSALS.includes(fault.code)) {
        this.renewIn(RENEWAL_RETRY, connection);
        return;
      }
      this.isRenewing = !fault;
      connection.close(fault && RulieError.from(fault));
    };
    this.renewal = setTimeout(renew, Math.min(Math.max(wait, SECOND), DAY));
  }

  private waitAfterFailure(uptime: number): number {
    const { code, retryAt } = this.problem ?? {};
    if (retryAt) {
      return Math.max(retryAt - this.options.clock.now(), this.reconnects.nextWait(uptime));
    }
    const paced = this.options.pace.waitLeft(this.options.clock.now());
    return (
      paced || (code?.startsWith('KEYCHAIN_') ? KEYCHAIN_POLL : this.reconnects.nextWait(uptime))
    );
  }

  /**
   * How long the server may stay silent over a command. It is shorter than one check period, so
   * that a dead link is found within two. From the second timeout in a row it doubles, so that a
   * server that is only slow gets through in the end.
   */
  private timeout(): number {
    const usual = Math.min(0.8 * this.options.period(), LONGEST_TIMEOUT);
    return backOff(Math.max(1, this.timeouts), { first: usual, longest: 4 * LONGEST_TIMEOUT });
  }

  private setState(isUp: boolean, problem: Problem | null): void {
    const wordsOf = (each: Problem | null): string => `${each?.message} ${each?.remedy}`;
    const hasChanged = isUp !== this.isUp || wordsOf(problem) !== wordsOf(this.problem);
    this.isUp = isUp;
    this.problem = problem;
    if (hasChanged) {
      this.options.onStateChange();
    }
  }
}
