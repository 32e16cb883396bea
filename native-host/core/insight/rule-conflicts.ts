import type { RuleWarning } from '../../api/insight.ts';
import { HOUR, WEEK } from '../../base/durations.ts';
import { surelySelects } from '../../rules/matching/containment.ts';
import { BREADTH, breadthOf, isExceptionTo } from '../../rules/matching/exceptions.ts';
import {
  findStarver,
  mayOverlap,
  mayRepeat,
  plainlyOverlap,
} from '../../rules/matching/overlap.ts';
import { isTaking } from '../../rules/matching/verdict.ts';
import { isAtOnce, isNever, type Rule } from '../../rules/model.ts';
import { acceptsArrival, dueTime } from '../../rules/time/due-time.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { type Judged, matchingRules } from './last-week.ts';

export type Warning = Omit<RuleWarning, 'ruleId'> | undefined;

/** A mail may match a thousand rules. A warning names only a few. */
const RIVALS_KEPT = 4;

/** The times of a week at which two rules' timing is compared. They fall on no whole hour. */
const TRIED_ARRIVALS = Array.from({ length: WEEK / HOUR }, (_, hour) => WEEK + (hour + 0.3) * HOUR);

/** What last week's mail shows of one rule. */
class Tally {
  selected = 0;
  taken = 0;
  /** The rules above it that took mail from it. */
  readonly claimants = new Set<Rule>();
  /** The rules that told of a mail which it had taken too. */
  readonly companions = new Set<Rule>();
}

/** Where switched-on rules stand in each other's way, by their filters and by last week's mail. */
export class RuleConflicts {
  private readonly tallies: Map<Rule, Tally>;

  constructor(
    private readonly rules: Rule[],
    lastWeek: Judged[],
  ) {
    this.tallies = new Map(rules.map((rule) => [rule, new Tally()]));
    for (const judged of lastWeek) {
      this.count(judged);
    }
  }

  /** `accountIds` are the rule's accounts. It gets nothing only if that holds in each of them. */
  findStarvation(rule: Rule, accountIds: string[]): Warning {
    const inAccount = (id: string): Rule | undefined => {
      const limited = { ...rule, accounts: [id] };
      return findStarver(limited, this.rules.with(this.rules.indexOf(rule), limited));
    };
    const starvers =
      accountIds.length > 0 ? accountIds.map(inAccount) : [findStarver(rule, this.rules)];
    const first = this.rules.find((other) => starvers.includes(other));
    if (!first || !starvers.every(Boolean)) {
      return undefined;
    }
    const mend: RuleWarning['mend'] =
      rule.fallback && !first.fallback
        ? { ruleId: first.id, key: 'fallback' }
        : { ruleId: rule.id, key: 'stop', above: first.id };
    return { kind: 'starved', names: [first.name], mend };
  }

  /** The rules above it took all of its mail last week. */
  findShadow(rule: Rule): Warning {
    const { taken, claimants } = this.tallyOf(rule);
    const isShadowed = taken === 0 && !rule.fallback;
    const rivals = isShadowed ? this.rules.filter((other) => claimants.has(other)) : [];
    return this.warnOfRivals('shadowed', rule, rivals);
  }

  /** Another rule gets its mail too, and tells of it before this one would. */
  findDefeat(rule: Rule): Warning {
    const isTimed = !isAtOnce(rule) || rule.timeframes.length > 0;
    if (!isTimed || rule.fallback || rule.stop === false) {
      return undefined;
    }
    const { selected, companions } = this.tallyOf(rule);
    const isLikelyRival = (other: Rule): boolean =>
      surelySelects(other, rule) ||
      (selected === 0 && breadthOf(other) > BREADTH.particular && mayOverlap(other, rule));
    // Where the user has chosen to pass the mail on, both rules are meant to tell of it.
    const rivals = this.listSharing(rule, (upper) => upper.stop === undefined).filter(
      (other) => (companions.has(other) || isLikelyRival(other)) && tellsSooner(other, rule),
    );
    return this.warnOfRivals('defeated', rule, rivals);
  }

  findRepeats(rule: Rule): Warning {
    const { companions } = this.tallyOf(rule);
    const others = this.listSharing(rule, (upper) => !upper.stop).filter(
      (other) => mayRepeat(rule, other) && (companions.has(other) || plainlyOverlap(rule, other)),
    );
    const names = others.map(({ name }) => name);
    return others.length > 0
      ? { kind: 'repeats', names, mend: { ruleId: rule.id, key: 'skipNotified' } }
      : undefined;
  }

  /** The other rules that can get the same mail. `passesOn` is asked about the upper one of each pair. */
  private listSharing(rule: Rule, passesOn: (upper: Rule) => boolean): Rule[] {
    const place = this.rules.indexOf(rule);
    return this.rules.filter(
      (other, index) =>
        index !== place &&
        Boolean(other.fallback) === Boolean(rule.fallback) &&
        passesOn(index < place ? other : rule),
    );
  }

  private warnOfRivals(kind: RuleWarning['kind'], rule: Rule, others: Rule[]): Warning {
    const isNarrower = (other: Rule): boolean =>
      this.tallyOf(other).selected <= this.tallyOf(rule).selected;
    const rivals = others.filter((other) => !(isExceptionTo(rule, other) ?? isNarrower(other)));
    const [first] = rivals;
    const names = rivals.map(({ name }) => name);
    return first && { kind, names, mend: { ruleId: rule.id, key: 'stop', above: first.id } };
  }

  private count(judged: Judged): void {
    const telling = matchingRules(judged).slice(0, RIVALS_KEPT);
    for (const verdict of judged.verdicts) {
      const tally = this.tallyOf(verdict.rule);
      if (verdict.claimedBy) {
        tally.selected += 1;
        tally.claimants.add(verdict.claimedBy);
      } else if (isTaking(verdict)) {
        tally.selected += 1;
        tally.taken += 1;
        for (const other of telling) {
          tally.companions.add(other);
        }
      }
    }
  }

  private tallyOf(rule: Rule): Tally {
    return this.tallies.get(rule) ?? new Tally();
  }
}

function tellsSooner(rule: Rule, other: Rule): boolean {
  const dueUnder = (each: Rule, arrivedAt: number): number =>
    acceptsArrival(each, arrivedAt, localZone)
      ? dueTime(each, arrivedAt, localZone)
      : Number.POSITIVE_INFINITY;
  return !isNever(rule) && TRIED_ARRIVALS.some((at) => dueUnder(rule, at) < dueUnder(other, at));
}
