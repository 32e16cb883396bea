import type { ImapFlow, SearchObject } from 'imapflow';
import { hasCode, RulieError } from '../../base/errors.ts';
import type { Clock } from '../../system/clock.ts';
import { phrase } from '../../words/words.ts';
import { steerAuthentication } from './authenticate.ts';
import { createClient } from './client.ts';
import { asConnectionFault, asFolderFault, asRefusedChange } from './faults.ts';
import { type FetchItem, fetchRows, hasEmptySection, type Row } from './fetch-rows.ts';
import { listFolders, personalPrefixOf, skipListing, useFullPaths } from './folder-list.ts';
import type { Folder } from './folder-roles.ts';
import { type FolderStatus, FolderStatuses, type NotifyListener } from './folder-status.ts';
import { hasCapability, internalsOf } from './imapflow-adapter.ts';
import type { Login, PasswordMethod } from './login.ts';
import { endsSession, isRefusal, kindOf, type Refusal, saysMailIsGone } from './refusal.ts';
import { searchUids } from './search.ts';
import { SecureTransport } from './secure-transport.ts';
import { SilenceError, startWatchdog } from './watchdog.ts';

export interface OpenFolder {
  uidValidity: string;
  uidNext?: number;
  count: number;
  /** With CONDSTORE it rises at every change of a flag. */
  highestModseq?: bigint;
}

export interface ImapListener extends NotifyListener {
  /** The open folder grew by this many mails. */
  onArrival(count: number): void;
  /** Mail in the open folder was flagged or removed. */
  onChange(): void;
  onClose(): void;
}

/** One IMAP connection, used once. Every method ends in time, and fails with a RulieError. */
export class ImapConnection {
  /** The server's last NO or BAD during the latest command. */
  refusal: Refusal | undefined;
  /** How the password was accepted. */
  passwordMethod: PasswordMethod | undefined;
  /** The path of the open folder, and empty while there is none. */
  openFolder = '';
  private client: ImapFlow;
  private readonly transport: SecureTransport;
  private statuses: FolderStatuses | undefined;
  private idling: Promise<unknown> | undefined;
  private cause: unknown;
  private isClosed = false;

  /** `timeout` is how long the server may stay silent while it owes an answer. */
  constructor(
    private readonly login: Login,
    readonly clock: Clock,
    private readonly timeout: () => number,
    private readonly listener?: ImapListener,
  ) {
    this.transport = new SecureTransport(login);
    this.client = this.createClient();
  }

  get canIdle(): boolean {
    return this.has('IDLE');
  }

  get isGmail(): boolean {
    return this.has('X-GM-EXT-1');
  }

  has(capability: string): boolean {
    return hasCapability(this.client, capability);
  }

  get isNotifying(): boolean {
    return this.statuses?.isNotifying ?? false;
  }

  get hasTimedOut(): boolean {
    return this.cause instanceof SilenceError;
  }

  isIn(folder: string): boolean {
    return this.openFolder === folder;
  }

  async signIn(): Promise<void> {
    try {
      await this.withTimeout(() => this.connect().catch((error) => this.connectAgain(error)));
    } catch (error) {
      const { token, host } = this.login;
      if (!token || !hasCode(error, 'SIGN_IN_REFUSED')) {
        throw error;
      }
      token.discard();
      throw token.isFresh ? error : new RulieError('SERVER_BUSY', phrase('error_staleToken', host));
    }
  }

  listFolders(): Promise<Folder[]> {
    return this.withTimeout(() => listFolders(this.client));
  }

  /** The status of folders other than the open one. It is absent where the server gives none. */
  statusOf(paths: string[]): Promise<Map<string, FolderStatus | undefined>> {
    return this.withTimeout(() => this.folderStatuses().fetch(paths));
  }

  /** Where the server takes it, the listener then hears of these folders while they are not open. */
  askToNotify(paths: string[]): Promise<void> {
    return this.withTimeout(() => this.folderStatuses().askToNotify(paths));
  }

  /** What the paths of the user's own folders begin with. */
  get personalPrefix(): string {
    return personalPrefixOf(this.client);
  }

  /** As the server gives it in its greeting and its answer to ID. */
  get serverName(): string {
    return `${this.client.greeting} ${this.client.serverInfo?.name}`;
  }

  async createFolder(path: string): Promise<string> {
    return (await this.change((imap) => imap.mailboxCreate(path))).path;
  }

  /** Opens a folder read-only, so that watching cannot change it. */
  examine(folder: string): Promise<OpenFolder> {
    return this.open(folder, { readOnly: true });
  }

  /** Opens a folder for a change that the user has asked for. */
  select(folder: string): Promise<OpenFolder> {
    return this.open(folder, { readOnly: false });
  }

  /** Runs one of imapflow's commands that answer a refusal with false, and throws in that case. */
  async change<Result>(command: (imap: ImapFlow) => Promise<Result | false>): Promise<Result> {
    const refused = (error: unknown): Promise<false> =>
      isRefusal(error) ? Promise.resolve(false) : Promise.reject(error);
    const result = await this.withTimeout(() => command(this.client).catch(refused));
    if (!result) {
      throw asRefusedChange(this.refusal ?? {}, this.login);
    }
    return result;
  }

  /** Gives UIDs in rising order. `inRanges` has a server with ESEARCH answer more briefly. */
  async search(query: SearchObject, { inRanges = false } = {}): Promise<number[]> {
    const uids = await this.withTimeout(() => searchUids(this.client, query, inRanges));
    if (!uids) {
      throw this.folderFault();
    }
    return uids;
  }

  /** A mail that the server fails to hand over is missing from the result. */
  async fetch(uids: number[] | string, items: FetchItem[]): Promise<Row[]> {
    const rows = await this.withTimeout(() => fetchRows(this.client, uids, items));
    // Unsolicited FETCH responses with other mail's flags come in among the answers.
    const hasUnsolicitedFlags = rows.some(
      (row) => row.flags && !(row.headers && items.includes('FLAGS')),
    );
    if (hasUnsolicitedFlags) {
      this.listener?.onChange();
    }
    // Before its NO, a server may send the sections that it could not read as empty.
    const answers = rows.filter((row) => row.uid && !(this.refusal && hasEmptySection(row)));
    const isOfSeveral = typeof uids === 'string' || uids.length > 1;
    // Some servers apply a byte range to the first mail only, and give the rest as empty.
    for (const row of isOfSeveral ? answers.slice(1).filter(hasEmptySection) : []) {
      const alone = await this.fetch([row.uid], items);
      const whole = alone.find(({ uid }) => uid === row.uid);
      Object.assign(row, whole);
    }
    return answers;
  }

  /** Small items of many mails. Unlike `fetch`, it fails on a refusal that leaves any in doubt. */
  async fetchAll(
    uids: number[] | string,
    items: ('FLAGS' | 'INTERNALDATE' | 'X-GM-LABELS')[],
  ): Promise<Row[]> {
    const rows = await this.withTimeout(() => fetchRows(this.client, uids, items));
    if (!this.refusal || saysMailIsGone(this.refusal)) {
      return rows.filter(({ uid }) => uid);
    }
    if (typeof uids === 'string' || kindOf(this.refusal) === 'temporary') {
      throw this.folderFault();
    }
    // A bare NO may mean that a UID is not there. An open range names only mail that is.
    const wanted = new Set(uids);
    const lowest = uids.reduce((a, b) => Math.min(a, b));
    return (await this.fetchAll(`${lowest}:*`, items)).filter(({ uid }) => wanted.has(uid));
  }

  /** The UIDs in this range whose flags have changed since that modseq. Gives nothing when the server refuses. */
  async fetchChanged(range: string, since: bigint): Promise<Set<number> | undefined> {
    const rows = await this.withTimeout(() => fetchRows(this.client, range, ['FLAGS'], since));
    return this.refusal ? undefined : new Set(rows.map(({ uid }) => uid));
  }

  /** Ends when the next command is given, or when the server ends it. */
  idle(): Promise<unknown> {
    // After one refusal, imapflow would never ask again in this session.
    internalsOf(this.client).skipIdle = false;
    this.idling ??= this.client
      .idle()
      .catch((error: unknown) => this.close(error))
      .finally(() => {
        this.idling = undefined;
      });
    return this.idling;
  }

  /** The latest command's refusal, as a fault of the open folder. */
  folderFault(): RulieError {
    return asFolderFault(this.refusal ?? {}, this.openFolder, this.login);
  }

  throwIfClosed(): void {
    if (this.isClosed) {
      const cause = this.cause ?? { reason: this.client.byeReason };
      throw asConnectionFault(cause, this.login, this.clock.now());
    }
  }

  close(cause?: unknown): void {
    if (!this.isClosed) {
      this.isClosed = true;
      this.cause = cause;
      this.client.close();
      this.transport.close();
      this.listener?.onClose();
    }
  }

  private folderStatuses(): FolderStatuses {
    this.statuses ??= new FolderStatuses(this.client, this.listener);
    return this.statuses;
  }

  private createClient(): ImapFlow {
    const client = createClient(this.login, this.transport, (refusal) => this.onRefusal(refusal));
    steerAuthentication(client, this.login, (method) => {
      this.passwordMethod = method;
    });
    // Until it has signed in, its errors reject `connect`.
    return client.on('error', () => {});
  }

  private async connect(): Promise<void> {
    const { client, listener } = this;
    await this.transport.open();
    await client.connect();
    useFullPaths(client);
    client.on('error', (error: unknown) => this.close(error));
    client.on('close', () => this.close());
    client.on('expunge', () => listener?.onChange());
    client.on('flags', () => listener?.onChange());
    client.on('exists', ({ count, prevCount }) =>
      count > prevCount ? listener?.onArrival(count - prevCount) : listener?.onChange(),
    );
  }

  private async connectAgain(error: unknown): Promise<void> {
    if (!(await this.transport.prepareRetry(error))) {
      throw error;
    }
    this.client.close();
    this.client = this.createClient();
    await this.connect().catch((next: unknown) => this.connectAgain(next));
  }

  private onRefusal(refusal: Refusal): void {
    this.refusal = refusal;
    if (endsSession(refusal)) {
      this.close(refusal);
    }
  }

  private async open(folder: string, mode: { readOnly: boolean }): Promise<OpenFolder> {
    this.openFolder = '';
    skipListing(this.client, folder);
    const opened = await this.withTimeout(() => this.client.mailboxOpen(folder, mode), folder);
    this.openFolder = folder;
    return {
      uidValidity: String(opened.uidValidity ?? ''),
      uidNext: opened.uidNext || undefined,
      count: opened.exists ?? 0,
      highestModseq: opened.highestModseq || undefined,
    };
  }

  /** Runs a command, and closes the connection if the server falls silent over it. */
  private async withTimeout<Result>(
    command: () => Promise<Result>,
    folder?: string,
  ): Promise<Result> {
    this.throwIfClosed();
    const watchdog = startWatchdog(this.transport, this.timeout(), (error) => this.close(error));
    this.refusal = undefined;
    try {
      const result = await command();
      if (this.refusal) {
        this.throwIfClosed();
      }
      return result;
    } catch (error) {
      throw folder && isRefusal(error) && !this.isClosed
        ? asFolderFault(this.refusal ?? error, folder, this.login)
        : asConnectionFault(this.explain(error), this.login, this.clock.now());
    } finally {
      clearInterval(watchdog);
    }
  }

  /** Of a command's error and what closed the connection, the one that says most. */
  private explain(error: unknown): unknown {
    const errors = [this.cause, error];
    return errors.find(isRefusal) ?? this.cause ?? error;
  }
}
