import { SECOND } from '../../base/durations.ts';
import { groupBy } from '../../base/group-by.ts';
import {
  type DueMail,
  type Group,
  isUrgent,
  perRule,
  SINGLES_ALLOWED,
  singly,
} from './grouping.ts';

const WINDOW = 5 * SECOND;

/** A summary waits for its burst to pause, but no longer than this in all. */
const PAUSE = 1.5 * SECOND;
export const LONGEST_BURST = 30 * SECOND;

/** A rule's summary that is being collected. */
interface Fold {
  openedAt: number;
  grewAt: number;
}

/** Lets up to three mails in five seconds through singly, and collects the rest for a summary. */
interface Gate {
  arrivals: number[];
  lastSingleAt: number;
  folds: ReadonlyMap<string, Fold>;
  /** The ids of the mails in those folds. */
  collected: ReadonlySet<string>;
}

/** One gate for all ordinary rules, and one for each urgent rule, whose mail waits for no other. */
export type Bursts = ReadonlyMap<string, Gate>;

export const NO_BURSTS: Bursts = new Map();

const ORDINARY = '';

const IDLE_GATE: Gate = {
  arrivals: [],
  lastSingleAt: Number.NEGATIVE_INFINITY,
  folds: new Map(),
  collected: new Set(),
};

/** Takes all mails that are due at once, collected ones included, and gives those to show now. */
export function admit(
  before: Bursts,
  mails: DueMail[],
  now: number,
): { groups: Group[]; bursts: Bursts } {
  const byGate = groupBy(mails, ({ lead }) => (isUrgent(lead) ? lead.ruleId : ORDINARY));
  const urgentFirst = [...new Set([...before.keys(), ...byGate.keys()])].sort(
    (a, b) => Number(a === ORDINARY) - Number(b === ORDINARY),
  );
  const passed = urgentFirst.map((key) => ({
    key,
    ...pass(before.get(key) ?? IDLE_GATE, byGate.get(key) ?? [], now),
  }));
  return {
    groups: passed.flatMap(({ groups }) => groups),
    bursts: new Map(passed.map(({ key, gate }) => [key, gate])),
  };
}

/** When the next summary is ready. */
export function nextSummaryAt(bursts: Bursts): number {
  const ends = [...bursts.values()].flatMap(({ folds, lastSingleAt }) =>
    [...folds.values()].map((fold) => endOf(fold, lastSingleAt)),
  );
  return Math.min(...ends);
}

export function isCollected(bursts: Bursts, mailId: string): boolean {
  return [...bursts.values()].some(({ collected }) => collected.has(mailId));
}

/** With an urgent rule's id, only that rule's. */
export function countCollected(bursts: Bursts, urgentRuleId?: string): number {
  const gates = [...bursts].filter(([key]) => key === (urgentRuleId ?? key));
  return gates.reduce((sum, [, { collected }]) => sum + collected.size, 0);
}

function pass(before: Gate, mails: DueMail[], now: number): { groups: Group[]; gate: Gate } {
  const recent = before.arrivals.filter((time) => Math.abs(now - time) < WINDOW);
  const fresh = mails.filter(({ mailId }) => !before.collected.has(mailId));
  const isBurst = fresh.length > SINGLES_ALLOWED || before.folds.size > 0;
  const singles = fresh.slice(0, isBurst ? 0 : Math.max(0, SINGLES_ALLOWED - recent.length));
  const lastSingleAt = singles.length > 0 ? now : before.lastSingleAt;

  const grown = new Map(before.folds);
  for (const { lead } of fresh.slice(singles.length)) {
    grown.set(lead.ruleId, { openedAt: grown.get(lead.ruleId)?.openedAt ?? now, grewAt: now });
  }
  const folds = new Map([...grown].filter(([, fold]) => now < endOf(fold, lastSingleAt)));
  const folded = mails.filter((mail) => !singles.includes(mail));
  const waiting = folded.filter(({ lead }) => folds.has(lead.ruleId));
  const ready = folded.filter(({ lead }) => !folds.has(lead.ruleId));
  return {
    groups: [...singly(singles), ...perRule('summary', ready)],
    gate: {
      arrivals: [...recent, ...fresh.slice(0, SINGLES_ALLOWED).map(() => now)],
      lastSingleAt,
      folds,
      collected: new Set(waiting.map(({ mailId }) => mailId)),
    },
  };
}

function endOf({ openedAt, grewAt }: Fold, lastSingleAt: number): number {
  return Math.min(openedAt + LONGEST_BURST, Math.max(grewAt + PAUSE, lastSingleAt + WINDOW));
}
