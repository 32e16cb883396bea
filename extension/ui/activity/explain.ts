import { DELETED_RULE } from '../../../native-host/api/actions.ts';
import type { Activity, SendRecord } from '../../../native-host/api/insight.ts';
import {
  describeFilter,
  describeHours,
  joinClauses,
} from '../../../native-host/rules/wording/wording.ts';
import { say } from '../../words.ts';
import { describeSnoozeEnd } from '../mail/act.ts';
import { formatMoment } from '../times.ts';

export interface Reason {
  tone: 'shown' | 'waiting' | 'silent';
  what: string;
  why: string;
}

type Decided = Activity['decisions'][number];

/** What Rulie did with a mail and why, with one line for each rule that made a decision on it. */
export function explain(activity: Activity): Reason[] {
  const { notNew, decisions } = activity;
  const snoozed = explainSnooze(activity);
  const unread = explainUnreadable(activity);
  const muted = activity.mutes.map(
    ({ kind }): Reason => ({
      tone: 'silent',
      what: say('fate_muted'),
      why: say(`why_muted_${kind}`),
    }),
  );
  const cut: Reason[] = activity.isHeaderCut
    ? [{ tone: 'waiting', what: say('headerCut'), why: say('why_headerCut') }]
    : [];
  if (notNew || decisions.length + unread.length === 0) {
    return [...muted, ...snoozed, silent(say(notNew ? `why_${notNew}` : 'why_noRule')), ...cut];
  }
  const stoodBack = rulesThatStoodBack(activity);
  const telling = decisions.filter(
    (each) => !stoodBack.includes(each) && !(muted.length > 0 && each.fate?.kind === 'muted'),
  );
  return [
    ...muted,
    ...snoozed,
    ...unread,
    ...telling.map(explainDecision),
    ...activity.sends.map((send) => explainSend(send, decisions)),
    ...cut,
  ];
}

/** The rules that left the mail to one above them. They are listed only under the other rules. */
export function rulesThatStoodBack({ decisions }: Activity): Activity['decisions'] {
  const isTaken = decisions.some(({ outcome }) => outcome === 'matched' || outcome === 'silenced');
  return decisions.filter(({ outcome }) => isTaken && outcome === 'claimed');
}

function explainSnooze({ snoozedUntil, isSnoozeEndedByReading }: Activity): Reason[] {
  if (snoozedUntil) {
    const what = say('done_snooze', 1, describeSnoozeEnd(snoozedUntil));
    return [{ tone: 'waiting', what, why: '' }];
  }
  return isSnoozeEndedByReading
    ? [{ tone: 'silent', what: say('snoozeEnded'), why: say('why_snoozeEnded') }]
    : [];
}

function explainUnreadable({ mail, undecidedRules }: Activity): Reason[] {
  const waiting = undecidedRules.map(
    (rule): Reason => ({
      tone: 'waiting',
      what: say('undecided'),
      why: say('why_undecided', rule),
    }),
  );
  const unreadable: Reason = {
    tone: 'waiting',
    what: say('unreadable'),
    why: say('why_unreadable'),
  };
  return mail.unreadable ? [unreadable] : waiting;
}

function explainDecision(decision: Decided): Reason {
  const { outcome, fate } = decision;
  const rule = nameRule(decision.rule);
  const filters = joinClauses(decision.filters.map(describeFilter), 'and');
  const hours = decision.hours && describeHours(decision.hours);
  if (outcome !== 'matched') {
    const claimedBy = decision.claimedBy && nameRule(decision.claimedBy);
    const detail = outcome === 'excluded' ? filters : (claimedBy ?? hours);
    return silent(say(`why_${outcome}`, rule, detail ?? ''));
  }
  const match = filters ? say('why_matched', rule, filters) : explainUnfiltered(rule, decision);
  const why = hours ? `${match} ${say('why_held', hours)}` : match;
  if (!fate) {
    return { tone: 'silent', what: say('outcome_matched'), why };
  }
  const tones: Partial<Record<typeof fate.kind, Reason['tone']>> = {
    shown: 'shown',
    waiting: 'waiting',
  };
  const tone = tones[fate.kind] ?? 'silent';
  const { hold } = fate;
  if (hold?.cause === 'pause') {
    return { tone, what: say('fate_paused'), why };
  }
  const what = say(`fate_${fate.kind}`, formatMoment(hold?.until ?? fate.at));
  return { tone, what, why: hold ? `${why} ${say(`why_hold_${hold.cause}`)}` : why };
}

function explainUnfiltered(rule: string, { isAssumed, isFallback }: Decided): string {
  if (isAssumed) {
    return say('why_assumed', rule);
  }
  return say(isFallback ? 'why_matchedRest' : 'why_matchedAll', rule);
}

function explainSend({ ruleId, to, fate, at }: SendRecord, decisions: Decided[]): Reason {
  const rule = nameRule(decisions.find((each) => each.ruleId === ruleId)?.rule ?? '');
  if (fate === 'sent' || fate === 'withdrawn') {
    return {
      tone: 'shown',
      what: say('send_sent', to, formatMoment(at)),
      why: say(`sendWhy_${fate}`, rule),
    };
  }
  if (fate === 'waiting') {
    const why = at > Date.now() ? say('sendWhy_waiting', formatMoment(at)) : say('sendWhy_overdue');
    return { tone: 'waiting', what: say('send_waiting', to), why };
  }
  return { tone: 'silent', what: say('send_dropped', to), why: say(`sendWhy_${fate}`) };
}

function silent(why: string): Reason {
  return { tone: 'silent', what: say('silent'), why };
}

export function nameRule(stored: string): string {
  return stored === DELETED_RULE ? say('deletedRule') : stored;
}
