import type { Undoable } from '../../../native-host/api/actions.ts';
import { say, sayCount } from '../../words.ts';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { route } from '../state/route.ts';
import { formatMoment } from '../times.ts';

export function act(ids: string[], action: Undoable, until?: number): Promise<void> {
  return attempt(async () => {
    const { isWaiting, isOverruled } = await call('mail.act', { ids, action, until });
    const done = isOverruled
      ? say(action === 'demote' ? 'overruledLater' : 'overruledSooner')
      : sayCount(`done_${action}`, ids.length, formatMoment(until ?? Date.now()));
    // On a list of mail the toast is brief, because the list has an Undo button of its own.
    const isBrief = !isOverruled && /^\/(notification\/|$)/.test(route.value);
    showToast({ text: isWaiting ? say('actionWaits') : done, undo: () => undo(ids), isBrief });
  });
}

export function undo(ids: string[]): Promise<void> {
  return attempt(async () => {
    const { isWaiting } = await call('mail.act', { ids, action: 'undo' });
    showToast({ text: say(isWaiting ? 'actionWaits' : 'undone') });
  });
}
