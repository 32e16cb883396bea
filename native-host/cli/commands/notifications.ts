import type { Command } from 'commander';
import { startBrowser } from '../../../install/find-browsers.ts';
import { CHROME_PAGE_URL } from '../../../manifests/identity.ts';
import type { Pending } from '../../api/notification.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { urlOf } from '../../api/routes.ts';
import { countOf } from '../../base/display-text.ts';
import { ClickOpener } from '../../notifications/channels/desk/desktop/click-opener.ts';
import { wordCaution } from '../../notifications/wording/wording.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { inEnglish } from '../../words/english.ts';
import { apiAction } from '../engine/engine-access.ts';
import { findAccount, findRules } from '../engine/look-up.ts';
import { isoTime, localTime, type OutputOptions, print, printIfEmpty } from '../output/print.ts';

interface ScopeOptions extends OutputOptions {
  rule?: string;
  account?: string;
}

export function addNotificationsCommand(program: Command): void {
  const group = program
    .command('notifications')
    .description('list or clear pending notifications, or open a shown one');
  const scoped = (name: string): Command =>
    group
      .command(name)
      .option('--rule <rule>', 'only those of this rule (name or id)')
      .option('--account <account>', 'only those of this account (name, address or id)');
  scoped('list')
    .description('list what is pending, one line per mail and rule')
    .action(apiAction(listPending));
  scoped('clear').description('drop pending notifications unshown').action(apiAction(clearPending));
  group
    .command('open <id>')
    .description('do what a click on a shown notification does')
    .action(apiAction(openNotification));
}

async function listPending(call: Call, options: ScopeOptions): Promise<void> {
  const pending = await listAll(call, 'notifications.list', await findScope(call, options));
  const { pageUrl } = await call('status', {});
  printIfEmpty(options, pending, 'Nothing is pending.');
  for (const entry of pending) {
    const warnings = (entry.mail.cautions ?? []).map(
      (each) => `  ! ${inEnglish(wordCaution(each, entry.mail))}`,
    );
    print(
      options,
      pendingJson(entry, pageUrl ?? CHROME_PAGE_URL),
      describePending(entry),
      ...warnings,
    );
  }
}

async function clearPending(call: Call, options: ScopeOptions): Promise<void> {
  const result = await call('notifications.clear', await findScope(call, options));
  print(options, result, `Cleared ${countOf(result.cleared, 'pending notification')}.`);
}

/** If this shows a local page, the process stays until the page has been removed again. */
function openNotification(call: Call, id: string): Promise<void> {
  return new ClickOpener({ call, folder: findDataFolder(), startBrowser }).open(id);
}

async function findScope(call: Call, { rule, account }: ScopeOptions) {
  return {
    ruleId: rule === undefined ? undefined : (await findRules(call, [rule]))[0]?.id,
    accountId: account === undefined ? undefined : (await findAccount(call, account)).id,
  };
}

function pendingJson(
  { id, rule, ruleId, due, suspended, hold, mail }: Pending,
  pageUrl: string,
): object {
  const { account, accountId, subject, from, target } = mail;
  const url = urlOf(target, pageUrl);
  const more = {
    ruleId,
    accountId,
    from: from.address || from.name,
    cautions: mail.cautions,
    suspended,
    heldUntil: hold && isoTime(hold.until),
  };
  return { id, rule, account, subject, due: isoTime(due), url, ...more };
}

function describePending({ rule, due, suspended, hold, mail }: Pending): string {
  const held =
    hold?.cause === 'pause' ? ' (paused)' : hold && ` (held until ${localTime(hold.until)})`;
  const state = suspended ? ' (suspended)' : (held ?? '');
  return `${localTime(due)}${state}  ${rule} | ${mail.accountName} | ${mail.subject || '(no subject)'}`;
}
