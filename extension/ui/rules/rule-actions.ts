import type { MailSummary } from '../../../native-host/api/notification.ts';
import { listAll } from '../../../native-host/api/paging.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { RulieError } from '../../../native-host/base/errors.ts';
import { exportRules } from '../../../native-host/rules/files/rules-export.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { downloadJson } from '../controls/download.ts';
import { attempt, showToast } from '../controls/toast.tsx';
import { senderOf } from '../mail/mail-row.tsx';
import { rules } from '../state/data.ts';
import { startDraft } from '../state/draft.ts';
import { call, tellBackground } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { IS_POPUP } from '../state/surface.ts';
import { dropKeptDraft } from './kept-drafts.ts';
import { draftOf, newFilterDraft, newRuleDraft } from './rule-draft.ts';

/** The host takes a whole rule, so writing back the page's copy could undo a later edit. */
export async function changeRule(id: string, changes: Partial<Rule>): Promise<void> {
  const saved = await readRule(id);
  await call('rules.update', { rule: { ...saved, ...changes }, expected: saved });
}

export function switchRule({ id }: Rule, enabled: boolean): Promise<void> {
  return attempt(() => changeRule(id, { enabled }));
}

/** Creating it again under the same id brings its pending notifications back too. */
export function deleteRule({ id }: Rule): Promise<void> {
  return attempt(async () => {
    const rule = await readRule(id);
    await call('rules.delete', { id });
    dropKeptDraft(id);
    navigate('/rules');
    showToast({ text: say('deleted', rule.name), undo: () => call('rules.create', { rule }) });
  });
}

export function duplicateRule(rule: Rule): void {
  startDraft('/rules/new', {
    ...draftOf(rule),
    id: crypto.randomUUID(),
    name: say('copyOf', rule.name),
    skipNotified: true,
  });
}

export function makeRuleFrom(mail: MailSummary): void {
  const [field, term] = mail.from.address ? ['from', mail.from.address] : ['subject', mail.subject];
  const filter = {
    ...newFilterDraft('include'),
    field,
    match: 'is',
    terms: [term].filter(Boolean),
  };
  startDraft('/rules/new', { ...newRuleDraft(), name: senderOf(mail), filters: [filter] });
}

export function makeFallback(): void {
  startDraft('/rules/new', {
    ...newRuleDraft(),
    name: say('starter_rest'),
    filters: [],
    fallback: true,
    notificationSchedule: { type: 'every', time: HOUR },
  });
}

/** Importing happens in the full page, because a file picker would close the popup. */
export function openImport(): void {
  if (IS_POPUP) {
    tellBackground({ openRoute: '/import' });
  } else {
    navigate('/import');
  }
}

export function downloadRules(): void {
  downloadJson('rulie-rules.json', exportRules(rules.value.value ?? []));
}

async function readRule(id: string): Promise<Rule> {
  const rule = (await listAll(call, 'rules.list', {})).find((each) => each.id === id);
  if (!rule) {
    throw new RulieError('NOT_FOUND', `${say('noLongerHere')}.`, {
      remedy: say('noLongerHereText'),
    });
  }
  return rule;
}
