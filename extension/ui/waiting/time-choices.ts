import type { Reminder } from '../../../native-host/api/reminder.ts';
import { say } from '../../words.ts';
import type { Choice } from '../controls/menu.tsx';
import { askForMoment } from '../controls/moment-dialog.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { formatMoment, nextMorning } from '../times.ts';

const MORNINGS = 4;

/** The next working days' mornings, and any other time. */
export function listTimeChoices(set: (until: number) => Promise<Reminder>): Choice[] {
  const choose = (until: number): Promise<void> =>
    attempt(async () =>
      showToast({ text: say('reminderSet', formatMoment((await set(until)).due)) }),
    );
  const mornings = Array.from({ length: MORNINGS + 2 }, (_, days) => {
    const morning = new Date(nextMorning());
    return new Date(morning.setDate(morning.getDate() + days));
  });
  const ask = (): void =>
    askForMoment({ label: say('remindAt'), action: say('remindMe'), onChoose: choose });
  return [
    ...mornings
      .filter((morning) => ![0, 6].includes(morning.getDay()))
      .slice(0, MORNINGS)
      .map(Number)
      .map((until) => ({ label: formatMoment(until), onChoose: () => choose(until) })),
    { label: say('otherTime'), onChoose: ask },
  ];
}
