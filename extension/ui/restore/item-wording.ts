import type { RestoreItem } from '../../../native-host/api/backup.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { LANGUAGE_NAMES, type Language } from '../../../native-host/words/languages.ts';
import { say, translateOr, type WordKey } from '../../words.ts';
import { sentenceOf } from '../rules/rule-sentence.ts';

/** An account's fields that a restore may change, by the words that its form has for them. */
const ACCOUNT_FIELDS: Record<string, WordKey> = {
  name: 'ruleName',
  hours: 'accountHours',
  folders: 'folders',
  allFolders: 'allFolders',
  webmail: 'clickOpens',
  primaryOnly: 'primaryOnly',
};

const VALUES = new Map<string, WordKey>([
  ['', 'valueNone'],
  ['true', 'valueOn'],
  ['false', 'valueOff'],
  ['off', 'valueOff'],
  ['system', 'themeSystem'],
  ['light', 'light'],
  ['dark', 'dark'],
  ['read,archive', 'readAndArchive'],
  ['read,snooze', 'readAndSnooze'],
  ['archive,snooze', 'archiveAndSnooze'],
  ['read,demote', 'readAndCorrect'],
  ['archive,demote', 'archiveAndCorrect'],
]);

/** A setting's name is also the key of its label. */
export function titleOf({ part, name }: RestoreItem): string {
  return part === 'setting' ? say(name as WordKey) : displayLine(name, 100) || say('noSubject');
}

export function detailsOf({ part, rule, formerRule, differences }: RestoreItem): string[] {
  if (rule && formerRule) {
    return [
      say('asHere', describeVersion(formerRule, rule)),
      say('asInBackup', describeVersion(rule, formerRule)),
    ];
  }
  if (rule) {
    return [sentenceOf(rule)];
  }
  return differences.map(({ key, before, after }) => {
    const [former, restored] = [before, after].map((value) => describeValue(part, key, value));
    const change = say('fromTo', former ?? '', restored ?? '');
    const field = part === 'account' ? ACCOUNT_FIELDS[key] : undefined;
    return field ? say('labelled', say(field), change) : change;
  });
}

/** Adds to the rule's sentence what else sets it apart from the other version. */
function describeVersion(rule: Rule, other: Rule): string {
  return [
    rule.name !== other.name && say('rule_quoted', rule.name),
    sentenceOf(rule),
    rule.sound !== other.sound && say(`sound_${rule.sound ?? 'none'}`),
    !rule.enabled && say('state_off'),
    !rule.stop && other.stop && say('passesOn'),
  ]
    .filter(Boolean)
    .join(' · ');
}

function describeValue(part: RestoreItem['part'], key: string, value: string): string {
  if (key === 'language' && Object.hasOwn(LANGUAGE_NAMES, value)) {
    return LANGUAGE_NAMES[value as Language];
  }
  const known = VALUES.get(value);
  const prefix = part === 'sender' ? 'kind' : key;
  const isWord = /^[\w-]+$/.test(value);
  const named = isWord && translateOr({ id: `${prefix}_${value.replace('-', '_')}` }, '');
  return (known && key !== 'name' && say(known)) || named || value || say('valueNone');
}
