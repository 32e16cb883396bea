import { startBrowser } from '../../../install/find-browsers.ts';
import type { Button } from '../../api/actions.ts';
import { ApiClient } from '../../api/client.ts';
import type { HostEvent } from '../../api/events.ts';
import type { MailSummary, Notification } from '../../api/notification.ts';
import { mailJson, notificationJson } from '../../api/notification-json.ts';
import { listAll } from '../../api/paging.ts';
import { rememberShown } from '../../api/shown-ids.ts';
import { inLanguage } from '../../api/wording.ts';
import { type Problem, problemOf } from '../../base/errors.ts';
import { ClickOpener } from '../../notifications/channels/desk/desktop/click-opener.ts';
import type { Desktop } from '../../notifications/channels/desk/desktop/desktop.ts';
import { systemDesktop } from '../../notifications/channels/desk/desktop/system-desktop.ts';
import { copyToClipboard, hasClipboard } from '../../system/clipboard.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { chooseLanguage, type Language } from '../../words/languages.ts';
import { loadLocale } from '../../words/load-locale.ts';
import { handOver } from '../engine/hand-over.ts';
import { stayLinked } from '../engine/long-running.ts';
import {
  localTime,
  type OutputOptions,
  print,
  printProblem,
  printRemark,
} from '../output/print.ts';

export interface WatchOptions extends OutputOptions {
  desktop: boolean;
  quiet?: boolean;
  keepTrying?: boolean;
  asService?: boolean;
}

const TERMINAL_ONLY: Desktop = { show: async () => true };

/** `rulie watch`: a client of the engine that shows notifications on the desktop. */
export class Watcher {
  private readonly client: ApiClient;
  private readonly desktop: Desktop;
  private readonly opener: ClickOpener;
  private shownIds: string[] = [];
  private showing: Promise<void> = Promise.resolve();
  private isStarted = false;
  private lastComplaint = '';
  private language: Language | undefined;

  constructor(private readonly options: WatchOptions) {
    const folder = findDataFolder();
    const { link, end } = stayLinked({
      folder,
      onMessage: (message) => this.client.receive(message),
      onFault: (problem) => this.onFault(problem, end),
      showsFaults: options.keepTrying && options.desktop,
      onEnd: () => this.opener.removePage(),
      onRetired: () => {
        this.desktop.close?.();
        handOver(end);
      },
    });
    this.client = new ApiClient(
      (request) => link.send(request),
      (event) => (event.event === 'watch.stop' ? end() : this.onEvent(event)),
    );
    this.opener = new ClickOpener({ call: this.client.call, folder, startBrowser });
    this.desktop = options.desktop
      ? systemDesktop({
          onClick: (...click) => this.attempt(this.onClick(...click)),
          onService: () => this.attempt(this.register()),
        })
      : TERMINAL_ONLY;
  }

  async start(): Promise<void> {
    this.opener.removePage();
    try {
      await this.register(await this.desktop.recall?.());
      const { total } = await this.client.call('accounts.list', {});
      const hint = total === 0 ? ' There is no account yet: "rulie accounts add" adds one.' : '';
      printRemark(`Watching. Press Ctrl-C to stop.${hint}`);
    } catch (error) {
      this.complain(problemOf(error));
    }
    this.isStarted = true;
  }

  private async onClick(id: string, button?: Button, activationToken?: string): Promise<void> {
    if (button === 'copy') {
      await copyToClipboard((await this.client.call('notifications.code', { id })).code);
    } else if (button) {
      await this.client.call('notifications.act', { id, action: button });
    } else {
      await this.opener.open(id, activationToken);
    }
  }

  private register(shown?: string[]): Promise<unknown> {
    const isInBackground = this.options.quiet || this.options.asService;
    return this.client.call('presenter.register', { kind: 'desktop', shown, isInBackground });
  }

  /** A fault at the start ends the command. A later one, or a frozen engine, is waited out. */
  private onFault(problem: Problem, end: () => void): void {
    this.complain(problem);
    if (!this.isStarted && !this.options.keepTrying && problem.code !== 'ENGINE_UNRESPONSIVE') {
      process.exitCode = 1;
      end();
    }
  }

  private onEvent({ event, data }: HostEvent): void {
    if (event === 'notification.show') {
      // Notifications are shown one at a time, so that one that is sent again during a slow showing
      // is not shown twice.
      this.showing = this.showing.then(() => this.attempt(this.present(data)));
    } else if (event === 'notification.withdraw') {
      // A withdrawal waits its turn too, since the notification may still be on its way to the
      // screen.
      this.showing = this.showing.then(() => this.withdraw(data.id));
    }
  }

  private withdraw(id: string): void {
    this.shownIds = this.shownIds.filter((each) => each !== id);
    this.desktop.withdraw?.(id);
  }

  private async present(notification: Notification): Promise<void> {
    const { id, count, mails } = notification;
    if (!this.shownIds.includes(id)) {
      const wantsAll = this.options.json && mails.length > 0 && count > mails.length;
      const all = wantsAll ? await listAll(this.client.call, 'notifications.mails', { id }) : mails;
      if (await this.showOnDesktop(notification)) {
        this.shownIds = rememberShown(this.shownIds, id);
        this.lastComplaint = '';
        if (!this.options.quiet) {
          this.printLine(notification, all);
        }
      } else {
        this.complain({
          code: 'NOWHERE_TO_SHOW',
          message: 'The desktop did not take a notification, so it is waiting.',
          remedy: 'Start a notification service or a browser with Rulie, or use --no-desktop.',
        });
      }
    }
    await this.client.call('presenter.confirm', { id, shown: this.shownIds.includes(id) });
  }

  private async showOnDesktop(notification: Notification): Promise<boolean> {
    // The notice of an engine that does not run comes with no language.
    this.language = notification.language ?? this.language ?? systemLanguage();
    const locale = await loadLocale(this.language);
    const canCopyCode = notification.canCopyCode && hasClipboard();
    return this.desktop.show({ ...inLanguage(notification, locale), canCopyCode }, locale);
  }

  private printLine(notification: Notification, mails: MailSummary[]): void {
    const { title, message } = notification.printable ?? notification;
    const now = Date.now();
    const value = notificationJson({ ...notification, title, message }, mails.map(mailJson), now);
    const rules = notification.kind === 'mail' ? notification.rules.join(', ') : '';
    const parts = [...new Set([title, ...message.split('\n'), rules])].filter(Boolean);
    print(this.options, value, `${localTime(now)}  ${parts.join(' | ')}`);
  }

  private async attempt(work: Promise<unknown>): Promise<void> {
    try {
      await work;
    } catch (error) {
      this.complain(problemOf(error));
    }
  }

  /**
   * Prints a problem, unless it was the last one printed or is an engine restart, which needs no
   * action.
   */
  private complain(problem: Problem): void {
    if (problem.code !== 'ENGINE_RESTARTED' && problem.message !== this.lastComplaint) {
      this.lastComplaint = problem.message;
      printProblem(problem);
    }
  }
}

function systemLanguage(): Language {
  return chooseLanguage([new Intl.DateTimeFormat().resolvedOptions().locale]);
}
