import { flatten } from '../../../base/word-list.ts';
import { ALERTS, type Alert, type MailHeaders } from '../../model.ts';
import * as phrases from './machine-phrases.ts';

type Finder = (flat: string) => string[];

/** A machine says what has happened at once. Further down stand its advice and its footer. */
const SENTENCES_READ = 4;

/** Each alert, with what one sentence has to hold for it. Any one row is enough. */
const WORDINGS: Record<Alert, Finder[][]> = {
  signIn: [[phrases.findSignIn]],
  security: [[phrases.findCredential, phrases.findCredentialChange]],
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
  if (!isPersonal && [heading, ...lead].some((each) => has(phrases.findAdvert, each))) {
    return undefined;
  }
  const isCalm = has(phrases.findNoOutage, heading);
  const alertIn = (text: string): Alert | undefined =>
    ALERTS.find((alert) => says(alert, text) && !(alert === 'outage' && isCalm));
  const inText = kind === 'newsletter' || isCalm ? [] : lead.map(alertIn);
  return alertIn(heading) ?? inText.find(Boolean) ?? (isPersonal ? 'security' : undefined);
}

/** Whether the mail is there for a one-time link. `hasLink` says that it has any link at all. */
export function isSignInLink(subject: string, lines: string[], hasLink: boolean): boolean {
  const heading = flatten(subject.slice(0, 300));
  const sentences = sentencesOf(lines);
  const text = sentences.join('\n');
  const isOneTime = has(phrases.findIgnore, text) || has(phrases.findOnce, text);
  const isDone = says('security', heading) || says('signIn', heading) || warnsOfStranger(sentences);
  if (!hasLink || (isDone && !isOneTime) || has(phrases.findAdvert, heading)) {
    return false;
  }
  const isInText = sentences
    .slice(0, 2 * SENTENCES_READ)
    .some((each) => has(phrases.findLinkPurpose, each));
  return (
    has(phrases.findLinkPurpose, heading) ||
    (isInText && (isOneTime || has(phrases.findLinkUse, text)) && !isDone)
  );
}

/** A newsletter's text is read only if its subject gives a reason. */
export function mayBeUrgent(subject: string): boolean {
  const heading = flatten(subject.slice(0, 300));
  return ALERTS.some((alert) => says(alert, heading)) || has(phrases.findLinkPurpose, heading);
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
  return flatten(lines.join('\n').replace(/(?<=[^.!?:\n]{20})\n(?=\p{Ll})/gu, ' '))
    .split(/(?<=[.!?]) |\n/)
    .filter((each) => each.split(' ').length > 3 || !/[,!]$/.test(each));
}
