import {
  BACKUP_FORMAT,
  type Backup,
  backupSchema,
  type RestoreItem,
  type RestoreReport,
  type RestoreReview,
} from '../../api/backup.ts';
import type { Params } from '../../api/methods.ts';
import type { Part } from '../../api/revisions.ts';
import { inBothForms } from '../../api/words.ts';
import { problemOf, RulieError, withRemedy } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { parseProxy } from '../../base/proxy-address.ts';
import { parseOrRefuse } from '../../base/validation.ts';
import { parseLenientJson } from '../../rules/files/lenient-json.ts';
import { idsOf, inOrderOf, withRules } from '../../rules/order.ts';
import { phrase, type Words } from '../../words/words.ts';
import { planRestore, type Step } from '../setup/restore-plan.ts';
import { warnOfUnknownDestinations } from './importing.ts';
import type { Services } from './services.ts';

const REMEDY = phrase('remedy_backup');

export function writeBackup({ setup, settings, correspondents }: Services): string {
  const backup: Backup = {
    rulieBackup: BACKUP_FORMAT,
    accounts: [...setup.read('account').values()],
    rules: [...setup.read('rule').values()],
    settings: settings.current,
    mutes: [...setup.read('mute').values()],
    preferences: [...setup.read('preference').values()],
    senders: correspondents.corrections(),
    destinations: [...setup.read('destination').values()],
  };
  const indented = JSON.stringify(backup, null, 2);
  return `${indented.length <= LIMITS.rulesFileBytes ? indented : JSON.stringify(backup)}\n`;
}

export function reviewBackup(core: Services, text: string): RestoreReview {
  const backup = parseBackup(text);
  const steps = planRestore(core, backup);
  const saved = idsOf(core.rules.list());
  const order = orderAfter(core, steps).filter((id) => core.rules.find(id));
  return {
    items: steps.map(itemOf),
    reordersRules: `${order}` !== `${saved}`,
    ...inBothForms(warnOfProxy(backup, steps)),
  };
}

/** Merges a backup into what is here: all of it, or nothing. */
export function restoreBackup(core: Services, request: Params<'backup.restore'>): RestoreReport {
  const backup = parseBackup(request.text);
  const steps = planRestore(core, backup);
  const differing = steps.filter(({ effect }) => effect === 'replaced' || effect === 'kept');
  const isReplaced = (step: Step): boolean =>
    request.replace?.includes(idOf(step)) ?? step.effect === 'replaced';
  const added = steps.filter(({ effect }) => effect === 'added');
  const changes = [...added, ...differing.filter(isReplaced)];
  const edit = { changes, order: orderAfter(core, steps) };
  const revisionId = core.revisions.apply(edit, request.undoable ? 'restore' : undefined);
  const rules = ofPart(changes, 'rule').flatMap(({ after }) => after ?? []);
  return {
    accounts: ofPart(added, 'account').flatMap(({ after }) => after?.email ?? []),
    rules: rules.length,
    mutes: ofPart(added, 'mute').length,
    preferences: ofPart(added, 'preference').length,
    destinations: ofPart(added, 'destination').map(({ name }) => name),
    replaced: differing.filter(isReplaced).map(({ name }) => name),
    kept: differing.filter((step) => !isReplaced(step)).map(({ name }) => name),
    ...inBothForms([
      ...warnOfProxy(backup, changes),
      ...rules.flatMap((rule) => warnOfUnknownDestinations(core, rule)),
    ]),
    revisionId,
  };
}

function parseBackup(text: string): Backup {
  const content = parseLenientJson(text, REMEDY);
  const format = (content as Partial<Backup> | null | undefined)?.rulieBackup;
  if (typeof format !== 'number') {
    throw new RulieError('BAD_FILE', phrase('error_notABackup'), {
      remedy: phrase('remedy_rulesFileAsBackup', REMEDY),
    });
  }
  if (format > BACKUP_FORMAT) {
    throw new RulieError('BAD_FILE', phrase('error_backupTooNew'), {
      remedy: phrase('remedy_backupTooNew'),
    });
  }
  try {
    return parseOrRefuse(backupSchema, content, {
      code: 'BAD_FILE',
      subject: phrase('subject_backup'),
    });
  } catch (error) {
    throw RulieError.from(withRemedy(problemOf(error), REMEDY));
  }
}

/** The backup's rules take its order, around those that are only here. */
function orderAfter({ rules }: Services, steps: Step[]): string[] {
  const restored = ofPart(steps, 'rule').flatMap(({ after }) => after ?? []);
  return idsOf(inOrderOf(withRules(rules.list(), restored), idsOf(restored)));
}

function warnOfProxy({ settings }: Backup, steps: Step[]): Words[] {
  const step = ofPart(steps, 'setting').find(({ key }) => key === 'proxy');
  return step && parseProxy(settings.proxy ?? '')?.credentials
    ? [phrase('warning_proxyCredentials', String(step.after))]
    : [];
}

function itemOf(step: Step): RestoreItem {
  const { part, name, effect } = step;
  const isShown = effect !== 'unchanged' && effect !== 'onlyHere';
  const [rule] = isShown ? ofPart([step], 'rule') : [];
  const differences = isShown && effect !== 'added' && !rule ? differencesOf(step) : [];
  return {
    id: idOf(step),
    part,
    name,
    effect,
    rule: rule?.after,
    formerRule: rule?.before,
    differences,
  };
}

function differencesOf({ key, before, after }: Step): RestoreItem['differences'] {
  const asFields = (value: Step['after']): Record<string, unknown> =>
    typeof value === 'object' ? { ...value } : { [key]: value };
  const asText = (value: unknown): string => [value].flat().join(', ');
  const former = asFields(before);
  return Object.entries(asFields(after))
    .map(([field, value]) => ({ key: field, before: asText(former[field]), after: asText(value) }))
    .filter((each) => each.before !== each.after);
}

function idOf({ part, key }: Step): string {
  return `${part} ${key}`;
}

function ofPart<P extends Part>(steps: Step[], part: P): Step<P>[] {
  return steps.filter((step): step is Step<P> => step.part === part);
}
