import type { ImapConnection } from '../connection.ts';
import { AllMailFeed, type FeedListener } from './all-mail-feed.ts';
import { CommandGuard } from './command-guard.ts';
import type { IdleTarget } from './sync-loop.ts';
import type { WatchedFolder } from './watched-folder.ts';

interface IdleChoiceOptions extends FeedListener {
  /** The folders in which mail that rang has lately arrived, the most frequent first. */
  ringingFolders(): string[];
}

/** What the second connection idles on. With NOTIFY that does not matter, since every folder tells of its mail. */
export class IdleChoice {
  private feed: AllMailFeed | undefined;
  private busiest: WatchedFolder | undefined;
  /** Google lets the user hide All Mail, so each connection looks for it once. */
  private readonly listedOn = new WeakSet<ImapConnection>();
  private readonly listGuard = new CommandGuard();
  private readonly feedGuard = new CommandGuard();

  constructor(private readonly options: IdleChoiceOptions) {}

  get target(): IdleTarget | undefined {
    const folders = this.options.folders();
    if (this.feed && !this.feed.isRefused) {
      return this.feed;
    }
    return folders.find((folder) => folder === this.busiest) ?? folders[0];
  }

  /** Call at the start of each check, so that All Mail tells of whatever comes too late for that check. */
  async review(connection: ImapConnection): Promise<void> {
    const chosen = this.options.folders().filter(({ isJunk }) => !isJunk);
    if (chosen.length < 2 || connection.isNotifying) {
      this.feed = undefined;
      this.busiest = undefined;
      this.listedOn.delete(connection);
      return;
    }
    if (connection.isGmail && (!this.listedOn.has(connection) || this.feed?.isRefused)) {
      await this.findAllMail(connection);
    }
    [this.busiest] = this.options
      .ringingFolders()
      .flatMap((path) => chosen.filter((folder) => folder.path === path && !folder.problem));
  }

  private async findAllMail(connection: ImapConnection): Promise<void> {
    this.feed = undefined;
    const listed = await this.listGuard.send(connection, () =>
      connection.listFolders().catch(() => connection.throwIfClosed()),
    );
    if (listed) {
      this.listedOn.add(connection);
      const path = listed.find(({ role }) => role === '\\All')?.path;
      this.feed =
        path === undefined ? undefined : new AllMailFeed(path, this.options, this.feedGuard);
      await this.feed?.check(connection, () => {});
    }
  }
}
