import { postponeIfLate } from '../rules/time/due-time.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { NotificationParts } from './parts.ts';

/** Puts off, in `table`, what was slept through until its rule's hours. Gives the entries that are still due. */
export function postponeLate<Each extends Entry>(
  entries: Each[],
  table: { setDue(entry: NoInfer<Each>, due: number): void },
  parts: NotificationParts,
  now: number,
): Each[] {
  const mailCheckPeriod = parts.mailCheckPeriod();
  const timed = entries.map((entry) => {
    const rule = parts.findRule(entry.ruleId);
    const times = { due: entry.idealDue ?? entry.due, now, mailCheckPeriod };
    return { entry, due: rule ? postponeIfLate(rule, times, parts.zone) : entry.due };
  });
  const late = timed.filter(({ due }) => due > now);
  if (late.length > 0) {
    parts.store.database.transaction(() => {
      for (const { entry, due } of late) {
        table.setDue(entry, due);
      }
    });
    parts.onChange();
  }
  return timed.filter(({ due }) => due <= now).map(({ entry }) => entry);
}
