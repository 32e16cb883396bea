import { flatten } from '../../../base/word-list.ts';
import { ALERTS, type Alert, type MailHeaders } from '../../mail.ts';
import * as phrases from './machine-phrases.ts';

type Finder = (flat: string) => string[];

/** A machine says what has happened at once. Further down stand its advice and its footer. */
const SENTENCES_READ = 4;

/** Each alert, with what one sentence has to hold for it. Any one row is enough. */
const WORDINGS: Record<Alert, Finder[][]> = {
  signIn: [[phrases.findSignIn]],
  security: [
    [phrases.findCredential, phrases.findCredentialChange],
    [phrases.findAccount, phrases.findLockout],
  ],
  fraud: [[phrases.findFraud]],
  payment: [[phrases.findPayment, phrases.findFailure], [phrases.findShortfall]],
  plans: [[phrases.findPlan, phrases.findPlanChange]],
  outage: [[phrases.findOutage]],
  bounce: [[phrases.findBounce]],
  mention: [[phrases.findMention]],
  meeting: [[phrases.findMeetingSoon]],
};

/** Why a machine's mail cannot wait, if it cannot. */
export function findAlert({ subject, traits }: MailHeaders, lines: string[]): Alert | undefined {
  const heading = flatten(subject.slice(0, 300));
  const sentences = sentencesOf(lines);
  const statements = sentences.filter((each) => !has(phrases.findCondition, each));
  const lead = statements.slice(0, SENTENCES_READ);
  const { kind, sign } = traits?.authorship ?? {};
  if (sign === 'bounce') {
    return has(phrases.findHarmlessReport, heading) ? undefined : 'bounce';
  }
  if (sign === 'subject' || traits?.isAutoReply) {
    return has(phrases.findBounce, heading) ? 'bounce' : undefined;
  }
  const isPersonal = warnsOfStranger(sentences);
  const isSelling = (text: string): boolean => !isPersonal && has(phrases.findAdvert, text);
  const isAdvising = (text: string): boolean =>
    isSelling(text) || (!isPersonal && has(phrases.findAdvice, text));
  if (
    isAdvising(heading) ||
    (kind === 'newsletter' && (!mayBeUrgent(subject) || lead.some(isSelling)))
  ) {
    return undefined;
  }
  const isCalm =
    has(phrases.findRecovery, heading) ||
    (has(phrases.findRoutine, heading) && !has(phrases.findSevere, heading));
  const alertIn = (text: string): Alert | undefined =>
    ALERTS.find((alert) => says(alert, text) && !(alert === 'outage' && isCalm));
  const inText = kind === 'newsletter' || isCalm || lead.some(isAdvising) ? [] : lead.map(alertIn);
  return alertIn(heading) ?? inText.find(Boolean) ?? (isPersonal ? 'security' : undefined);
}

/** Whether the mail is there for a one-time link. `hasLink` says that it has any link at all. */
export function isSignInLink(
  { subject, traits }: MailHeaders,
  lines: string[],
  hasLink: boolean,
): boolean {
  const heading = flatten(subject.slice(0, 300));
  const sentences = sentencesOf(lines);
  const text = sentences.join('\n');
  const isOneTime = has(phrases.findOnce, text) || has(phrases.findUnasked, text);
  const isHarmless = isOneTime || has(phrases.findIgnore, text);
  const isDone = says('security', heading) || says('signIn', heading) || warnsOfStranger(sentences);
  const isAdvert = has(phrases.findAdvert, heading) || has(phrases.findAdvice, heading);
  if (
    !hasLink ||
    (isDone && !isHarmless) ||
    isAdvert ||
    (traits?.authorship.kind === 'newsletter' && !isOneTime)
  ) {
    return false;
  }
  const statesPurpose = (each: string): boolean =>
    has(phrases.findLinkPurpose, each) || (isOneTime && has(phrases.findVaguePurpose, each));
  const isInText = sentences.slice(0, 2 * SENTENCES_READ).some(statesPurpose);
  return (
    statesPurpose(heading) ||
    (isInText && (isHarmless || has(phrases.findLinkUse, text)) && !isDone)
  );
}

/** A newsletter's text is read only if its subject gives a reason. A monitor's has a number, brackets or capitals. */
export function mayBeUrgent(subject: string): boolean {
  const start = subject.slice(0, 300);
  const heading = flatten(start);
  const isParticular = has(phrases.findReader, heading) || /[\d[]|\p{Lu}{4}/u.test(start);
  const isAlarming = ALERTS.some(
    (alert) => says(alert, heading) && (isParticular || !['outage', 'plans'].includes(alert)),
  );
  return (
    isAlarming || has(phrases.findLinkPurpose, heading) || has(phrases.findVaguePurpose, heading)
  );
}

/** "If this was not you, secure your account", as against "…, ignore this mail". */
function warnsOfStranger(sentences: string[]): boolean {
  const index = sentences.findIndex((each) => has(phrases.findNotYou, each));
  return index >= 0 && !has(phrases.findIgnore, sentences.slice(index, index + 2).join(' '));
}

function says(alert: Alert, text: string): boolean {
  return WORDINGS[alert].some((row) => row.every((find) => has(find, text)));
}

function has(find: Finder, text: string): boolean {
  return find(text).length > 0;
}

/** Lines that were wrapped are joined. A greeting is too short to count. */
function sentencesOf(lines: string[]): string[] {
  return flatten(lines.join('\n').replace(/\n(?<=[^.!?:\n]{20}\n)(?=\p{Ll})/gu, ' '))
    .split(/(?<=[.!?]) |\n/)
    .filter((each) => each.split(' ').length > 3 || !/[,!]$/.test(each));
}
