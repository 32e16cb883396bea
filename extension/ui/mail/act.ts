import type { Undoable } from '../../../native-host/api/actions.ts';
import type { Result } from '../../../native-host/api/methods.ts';
import { PAUSED_FOR_GOOD } from '../../../native-host/api/pause.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { askForMoment } from '../controls/moment-dialog.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { route } from '../state/route.ts';
import { formatMoment } from '../times.ts';

/** Says that it is done only once the mail server has done it. */
export function act(ids: string[], action: Undoable, until?: number): Promise<void> {
  return attempt(async () => {
    const acted = await call('mail.act', { ids, action, until, wait: true });
    // On a list of mail the toast is brief, because the list has an Undo button of its own.
    const isBrief =
      !acted.isOverruled && !acted.bypassed && /^\/(notification\/|$)/.test(route.value);
    showToast({ text: describeActed(action, ids.length, acted), undo: () => undo(ids), isBrief });
  });
}

export function undo(ids: string[]): Promise<void> {
  return attempt(async () => {
    const { isWaiting } = await call('mail.act', { ids, action: 'undo', wait: true });
    showToast({ text: say(isWaiting ? 'actionWaits' : 'undone') });
  });
}

function describeActed(action: Undoable, count: number, acted: Result<'mail.act'>): string {
  const { isWaiting, isOverruled, bypassed, missing = 0, backAt = Date.now() } = acted;
  if (isWaiting) {
    return say('actionWaits');
  }
  if (isOverruled) {
    return say(action === 'demote' ? 'overruledLater' : 'overruledSooner');
  }
  if (bypassed) {
    return say('bypassed', displayLine(bypassed, 80));
  }
  const done = say(`done_${action}`, count - missing, describeSnoozeEnd(backAt));
  return missing > 0 ? say('doneBut', missing, done) : done;
}

export function describeSnoozeEnd(time: number): string {
  return time === PAUSED_FOR_GOOD ? say('afterPause') : formatMoment(time);
}

export function askForSnooze(ids: string[]): void {
  askForMoment({
    label: say('snoozeUntil'),
    action: say('snooze', ids.length),
    onChoose: (until) => act(ids, 'snooze', until),
  });
}
