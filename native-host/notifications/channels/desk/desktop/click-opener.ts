import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { MailSummary, Opening } from '../../../../api/notification.ts';
import { type Call, listAll } from '../../../../api/paging.ts';
import { ROUTES } from '../../../../api/routes.ts';
import { explanationWithCommand, RulieError } from '../../../../base/errors.ts';
import { withActivationToken } from '../../../../system/activation-token.ts';
import { writePrivateFile } from '../../../../system/data-folder.ts';
import { removeFile } from '../../../../system/files.ts';
import { loadLocale } from '../../../../words/load-locale.ts';
import type { Locale } from '../../../../words/render.ts';
import { joined, phrase, sentences } from '../../../../words/words.ts';
import { type LocalPage, renderLocalPage } from './local-page.ts';

const PAGE_FILE = 'opened.html';
const BROWSER_STARTS_WITHIN_MS = 15_000;
const PAGE_KEPT_MS = 60_000;

/**
 * How many mails' texts a page shows. Each costs a request to the mail server while the user waits.
 */
const TEXTS_ON_A_PAGE = 10;

export interface OpenerParts {
  call: Call;
  folder: string;
  /** Gives false when that browser is not there to be started. */
  startBrowser(name: string): boolean;
}

/** Follows a click on a desktop notification to the mail. */
export class ClickOpener {
  private removal: NodeJS.Timeout | undefined;
  /** A browser that started without the extension, which was removed or switched off there. */
  private awaitedInVain: string | undefined;

  constructor(private readonly parts: OpenerParts) {}

  async open(id: string, activationToken?: string): Promise<void> {
    const target = await this.parts.call('notifications.open', { id, activationToken });
    await withActivationToken(activationToken, () => this.follow(id, target));
  }

  /** The page holds mail text, so it stays only for as long as a browser needs to load it. */
  removePage(): void {
    clearTimeout(this.removal);
    removeFile(join(this.parts.folder, PAGE_FILE));
  }

  private async follow(id: string, target: Opening): Promise<void> {
    if ('url' in target) {
      await (target.isOpened ? undefined : openInSystem(target.url));
    } else if (!(await this.openInExtension(target.route))) {
      const page = await this.describe(id, target.route);
      await this.openLocalPage(renderLocalPage(page, await this.findLocale()));
    }
  }

  private async openInExtension(route: string): Promise<boolean> {
    const { opened, lastBrowser, isKept } = await this.parts.call('page.open', { route });
    if (opened) {
      this.awaitedInVain = undefined;
      return true;
    }
    const isWorthStarting = lastBrowser && isKept && lastBrowser !== this.awaitedInVain;
    if (!isWorthStarting || !this.parts.startBrowser(lastBrowser)) {
      return false;
    }
    const deadline = performance.now() + BROWSER_STARTS_WITHIN_MS;
    while (performance.now() < deadline) {
      await delay(250);
      if ((await this.parts.call('page.open', { route })).opened) {
        return true;
      }
    }
    this.awaitedInVain = lastBrowser;
    return false;
  }

  private async describe(id: string, route: string): Promise<LocalPage> {
    const { call } = this.parts;
    if (route === ROUTES.accounts) {
      const lines = (await listAll(call, 'accounts.list', {})).map(({ email, state, problem }) =>
        sentences(
          joined([phrase('labelled', email, phrase(`state_${state}`)), '.'], ''),
          problem && explanationWithCommand(problem),
        ),
      );
      return { heading: phrase('page_accounts'), mails: [], remark: joined(lines, '\n\n') };
    }
    const mails: MailSummary[] = await listAll(call, 'notifications.mails', { id });
    const readerOnly = mails.filter(({ target }) => 'route' in target).slice(0, TEXTS_ON_A_PAGE);
    for (const mail of readerOnly) {
      mails[mails.indexOf(mail)] = await call('mail.read', { id: mail.id });
    }
    const remark = mails.length > 0 ? '' : phrase('page_mailGone');
    return { heading: phrase('labelled', 'Rulie', phrase('mails', mails.length)), mails, remark };
  }

  private async findLocale(): Promise<Locale> {
    return loadLocale((await this.parts.call('status', {})).language);
  }

  private async openLocalPage(html: string): Promise<void> {
    const path = writePrivateFile(this.parts.folder, PAGE_FILE, html);
    clearTimeout(this.removal);
    this.removal = setTimeout(() => this.removePage(), PAGE_KEPT_MS);
    try {
      await openInSystem(pathToFileURL(path).href);
    } catch (error) {
      this.removePage();
      throw error;
    }
  }
}

async function openInSystem(url: string): Promise<void> {
  const { openUrl } = await import('../../../../system/open-url.ts');
  if (!(await openUrl(url))) {
    throw new RulieError('ACTION_FAILED', phrase('error_noBrowser'), {
      remedy: phrase('remedy_noBrowser'),
    });
  }
}
