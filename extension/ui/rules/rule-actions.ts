import type { MailSummary } from '../../../native-host/api/notification.ts';
import { listAll } from '../../../native-host/api/paging.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { RulieError } from '../../../native-host/base/errors.ts';
import { exportRules } from '../../../native-host/rules/files/rules-export.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { idsOf, withRuleAt } from '../../../native-host/rules/order.ts';
import { say } from '../../words.ts';
import { downloadJson } from '../controls/download.ts';
import { attempt } from '../controls/toast.tsx';
import { senderOf } from '../mail/mail-row.tsx';
import { rules } from '../state/data.ts';
import { startDraft } from '../state/draft.ts';
import { openInFullPage } from '../state/full-page.ts';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { dropKeptDraft } from './kept-drafts.ts';
import { showRevised } from './revisions.tsx';
import { draftOf, type FilterDraft, newFilterDraft, type RuleDraft } from './rule-draft.ts';

/** The host takes a whole rule, so writing back the page's copy could undo a later edit. */
export async function changeRule(
  id: string,
  changes: Partial<Rule>,
  order?: string[],
): Promise<void> {
  const saved = findIn(await listAll(call, 'rules.list', {}), id);
  await call('rules.update', { rule: { ...saved, ...changes }, expected: saved, order });
}

export function switchRule({ id }: Rule, enabled: boolean): Promise<void> {
  return attempt(() => changeRule(id, { enabled }));
}

export function deleteRule({ id, name }: Rule): Promise<void> {
  return attempt(async () => {
    const { revisionId } = await call('rules.delete', { id, undoable: true });
    dropKeptDraft(id);
    navigate('/rules');
    showRevised(say('deleted', name), revisionId);
  });
}

let lastMove: Promise<unknown> = Promise.resolve();

/** Gives the rule's new index. Each move starts from the one before, which the page may not show yet. */
export function moveRule(id: string, indexFor: (index: number) => number): Promise<number> {
  const move = lastMove.then(async () => {
    const all = await listAll(call, 'rules.list', {});
    const index = Math.max(0, indexFor(idsOf(all).indexOf(id)));
    const ids = idsOf(withRuleAt(all, findIn(all, id), index));
    await call('rules.order', { ids });
    return ids.indexOf(id);
  });
  lastMove = move.catch(() => {});
  return move;
}

export function duplicateRule(rule: Rule): void {
  startRule({ ...draftOf(rule), name: say('copyOf', rule.name), skipNotified: true });
}

export function makeRuleFrom(mail: MailSummary): void {
  const { address } = mail.from;
  const filter: FilterDraft = {
    ...newFilterDraft('include'),
    field: address ? 'from' : 'subject',
    match: 'is',
    terms: [address || mail.subject].filter(Boolean),
  };
  startRule({ name: senderOf(mail), filters: [filter] });
}

export function makeFallback(): void {
  startRule({
    name: say('starter_rest'),
    filters: [],
    fallback: true,
    notificationSchedule: { type: 'every', time: HOUR },
  });
}

export function openImport(): void {
  openInFullPage('/import');
}

export function downloadRules(): void {
  downloadJson('rulie-rules.json', exportRules(rules.value.value ?? []));
}

/** The editor gets a route of its own, so that no other unsaved rule is overwritten. */
function startRule(start: Partial<RuleDraft>): void {
  const id = crypto.randomUUID();
  startDraft(`/rules/new/${id}`, { ...start, id });
}

function findIn(all: Rule[], id: string): Rule {
  const rule = all.find((each) => each.id === id);
  if (!rule) {
    throw new RulieError('NOT_FOUND', `${say('noLongerHere')}.`, {
      remedy: say('noLongerHereText'),
    });
  }
  return rule;
}
