import type { Problem } from '../../../native-host/base/errors.ts';
import { type HostKey, isPhrase } from '../../../native-host/words/words.ts';
import { say, translateOr, translateProblem, type WordKey } from '../../words.ts';

/** What the forms call the keys of the API. */
const LABELS: Record<string, WordKey> = {
  name: 'ruleName',
  query: 'terms',
  time: 'time',
  days: 'whichHours',
  timeframes: 'whichHours',
  filters: 'whichMail',
  accounts: 'whichAccounts',
  email: 'emailAddress',
  host: 'serverName',
  port: 'port',
  user: 'userName',
  password: 'password',
  folders: 'folders',
  webmail: 'link',
  clientId: 'clientId',
  clientSecret: 'clientSecret',
  tenant: 'tenant',
  url: 'webhookUrl',
  token: 'ntfyToken',
};

/** Faults that the host words for a file or a command, and that a form can have in one way only. */
const FAULTS: [key: string, faults: HostKey[], words: WordKey][] = [
  ['query', ['invalid_empty', 'invalid_emptyList'], 'fault_noTerm'],
  ['quietHours', ['invalid_quietHours'], 'fault_sameTimes'],
  ['hours', ['invalid_hours'], 'fault_sameTimes'],
  ['days', ['invalid_noDay'], 'fault_noDay'],
  ['accounts', ['invalid_noAccount'], 'fault_noAccount'],
  ['proxy', ['invalid_proxy'], 'fault_proxy'],
  ['webmail', ['invalid_link'], 'fault_link'],
];

/** A refusal of what the user has typed, in the words of the form. */
export function inFormWords(problem: Problem): Pick<Problem, 'message' | 'remedy'> {
  const { field, words } = problem;
  if (isPhrase(words?.message, 'error_neverActive')) {
    const [, why = ''] = words.message.values ?? [];
    return {
      ...translateProblem(problem),
      message: say('error_neverActive', say('thisRule'), why),
    };
  }
  if (!field) {
    return translateProblem(problem);
  }
  const [, , own] =
    FAULTS.find(
      ([key, faults]) => key === field.key && faults.some((id) => isPhrase(field.words, id)),
    ) ?? [];
  const label = LABELS[field.key];
  const fault = translateOr(field.words, field.fault);
  const otherwise = label ? say('fault_field', say(label), fault) : say('fault_value', fault);
  return { message: own ? say(own) : otherwise, remedy: '' };
}

export function sentenceOfProblem(problem: Problem): string {
  const { message, remedy } = inFormWords(problem);
  return `${message} ${remedy}`.trim();
}
