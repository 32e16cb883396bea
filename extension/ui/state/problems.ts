import type { Problem } from '../../../native-host/base/errors.ts';
import { say, type WordKey } from '../../words.ts';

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
const FAULTS: [key: string, fault: RegExp, words: WordKey][] = [
  ['query', /empty/, 'fault_noTerm'],
  ['quietHours', /./, 'fault_sameTimes'],
  ['hours', /./, 'fault_sameTimes'],
  ['days', /./, 'fault_noDay'],
  ['accounts', /./, 'fault_noAccount'],
  ['proxy', /./, 'fault_proxy'],
  ['webmail', /^must be a link/, 'fault_link'],
];

/** A refusal of what the user has typed, in the words of the form. */
export function inFormWords(problem: Problem): Pick<Problem, 'message' | 'remedy'> {
  if (!problem.field) {
    return problem;
  }
  const { key, fault } = problem.field;
  const [, , words] = FAULTS.find(([each, pattern]) => each === key && pattern.test(fault)) ?? [];
  const label = LABELS[key];
  const otherwise = label ? say('fault_field', say(label), fault) : say('fault_value', fault);
  return { message: words ? say(words) : otherwise, remedy: '' };
}

export function sentenceOfProblem(problem: Problem): string {
  const { message, remedy } = inFormWords(problem);
  return `${message} ${remedy}`.trim();
}
