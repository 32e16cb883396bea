import { SECOND } from '../../../base/durations.ts';
import type { Rule, Sound } from '../../../rules/model.ts';
import { LONGEST_BURST } from '../../plan/bursts.ts';
import type { Group } from '../../plan/grouping.ts';

/** A rule that has been quiet for this long starts a new burst. */
const QUIET = 10 * SECOND;

/** Plays a rule's sound once a burst. */
export class SoundGate {
  private readonly lastShownAt = new Map<string, number>();

  soundFor(rules: Rule[], kind: Group['kind'], now: number): Sound | null {
    // A summary is the tail of a burst, and may come this long after its start.
    const quiet = kind === 'summary' ? LONGEST_BURST + QUIET : QUIET;
    const isNewBurst = ({ id }: Rule): boolean =>
      Math.abs(now - (this.lastShownAt.get(id) ?? 0)) > quiet;
    return rules.find((rule) => rule.sound && isNewBurst(rule))?.sound ?? null;
  }

  noteShown(rules: Rule[], now: number): void {
    for (const { id } of rules.filter(({ sound }) => sound)) {
      this.lastShownAt.set(id, now);
    }
  }
}
