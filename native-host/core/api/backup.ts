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
import { problemOf, RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { parseProxy } from '../../base/proxy-address.ts';
import { parseOrRefuse } from '../../base/validation.ts';
import { parseLenientJson } from '../../rules/files/lenient-json.ts';
import { idsOf, inOrderOf, withRules } from '../../rules/order.ts';
import { planRestore, type Step } from '../setup/restore-plan.ts';
import { warnOfUnknownDestinations } from './importing.ts';
import type { Services } from './services.ts';

const REMEDY = 'Give a backup that Rulie has written. Nothing was changed.';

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
    warnings: warnOfProxy(backup, steps),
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
    warnings: [
      ...warnOfProxy(backup, changes),
      ...rules.flatMap((rule) => warnOfUnknownDestinations(core, rule)),
    ],
    revisionId,
  };
}

function parseBackup(text: string): Backup {
  const content = parseLenientJson(text, REMEDY);
  const format = (content as Partial<Backup> | null | undefined)?.rulieBackup;
  if (typeof format !== 'number') {
    throw new RulieError('BAD_FILE', 'The file is not a backup of Rulie.', {
      remedy: `${REMEDY} A rules file is imported under Rules.`,
    });
  }
  if (format > BACKUP_FORMAT) {
    throw new RulieError('BAD_FILE', 'The backup is from a newer Rulie.', {
      remedy: 'Update Rulie, and restore it then.',
    });
  }
  try {
    return parseOrRefuse(backupSchema, content, { code: 'BAD_FILE', subject: 'The backup' });
  } catch (error) {
    throw RulieError.from({ ...problemOf(error), remedy: REMEDY });
  }
}

/** The backup's rules take its order, around those that are only here. */
function orderAfter({ rules }: Services, steps: Step[]): string[] {
  const restored = ofPart(steps, 'rule').flatMap(({ after }) => after ?? []);
  return idsOf(inOrderOf(withRules(rules.list(), restored), idsOf(restored)));
}

function warnOfProxy({ settings }: Backup, steps: Step[]): string[] {
  const step = ofPart(steps, 'setting').find(({ key }) => key === 'proxy');
  return step && parseProxy(settings.proxy ?? '')?.credentials
    ? [`The proxy ${step.after} awaits its user name and password. Enter them in Settings.`]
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
