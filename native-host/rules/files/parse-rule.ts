import { displayLine } from '../../base/display-text.ts';
import { DAY } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/validation.ts';
import { phrase, sentences, type Words } from '../../words/words.ts';
import { dailyAt, digestTimesOf, isBreak, type Rule, type Timeframe } from '../model.ts';
import { hoursOf } from '../time/hours.ts';
import { inferTimeframeMatch } from '../time/timeframe-match.ts';
import { timeOfDay, type Zone } from '../time/wall-clock.ts';
import { describeTimeframe } from '../wording/wording.ts';
import { writtenRuleSchema } from './schema.ts';
import { tidyRule } from './tidy-rule.ts';

/** Checks a rule from outside and gives it in its saved form. `position` is its place in a file. */
export function parseRule(typed: unknown, zone: Zone, position?: number): Rule {
  const input = tidyRule(typed);
  const subject = nameInRefusal(input, position);
  const written = parseOrRefuse(writtenRuleSchema, input, { code: 'INVALID_RULE', subject });

  const toTimeOfDay = (time: number): number => (time > DAY ? timeOfDay(time, zone) : time);
  const timeframes = written.timeframes.map((timeframe) => {
    const { time } = timeframe;
    return { ...timeframe, time: Array.isArray(time) ? time.map(toTimeOfDay) : toTimeOfDay(time) };
  }) as Timeframe[];
  const { outside, notificationSchedule, ...options } = written;
  const {
    sound,
    urgent,
    breaksThrough,
    skipNotified,
    fallback,
    stop,
    alsoSend = [],
    ...rest
  } = options;
  const rule: Rule = {
    ...rest,
    timeframes,
    timeframeMatch: written.timeframeMatch ?? inferTimeframeMatch(timeframes),
    outside,
    notificationSchedule:
      notificationSchedule.type === 'at'
        ? dailyAt(digestTimesOf(notificationSchedule).map(toTimeOfDay))
        : { ...notificationSchedule, time: toTimeOfDay(notificationSchedule.time) },
    ...(sound && { sound }),
    ...(urgent && { urgent }),
    ...(breaksThrough && { breaksThrough }),
    ...(skipNotified && { skipNotified }),
    ...(fallback && { fallback }),
    ...(stop !== undefined && { stop }),
    ...(alsoSend.length > 0 && { alsoSend }),
  };

  if (hoursOf(rule).length === 0) {
    const message = phrase('error_neverActive', subject, whyNeverActive(rule));
    throw new RulieError('INVALID_RULE', message);
  }
  return rule;
}

function whyNeverActive({ timeframes, timeframeMatch }: Rule): Words {
  const empty = timeframes.find(
    (timeframe) => hoursOf({ timeframes: [timeframe], timeframeMatch: 'all' }).length === 0,
  );
  if (empty) {
    return phrase('neverActive_empty', describeTimeframe(empty));
  }
  return timeframeMatch === 'anyButBreaks' || timeframes.some(isBreak)
    ? phrase('neverActive_breaks')
    : phrase('neverActive_noOverlap');
}

function nameInRefusal(input: unknown, position: number | undefined): Words {
  const name = (input as { name?: unknown } | null | undefined)?.name;
  const quotedName = typeof name === 'string' && name.trim() && `"${displayLine(name, 60)}"`;
  return sentences(phrase('subject_rule'), position && String(position), quotedName);
}
