import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { live } from '../state/live.ts';

const revisions = live(['rules'], () => listAll(call, 'revisions.list', {}));

/** The deletions, imports and restores of the last hour, each of which can be undone by itself. */
export function UndoableChanges(): JSX.Element | null {
  const all = revisions.value.value ?? [];
  if (all.length === 0) {
    return null;
  }
  return (
    <div class="buttons">
      {all.map(({ id, cause, name = '' }) => (
        <Button key={id} kind="quiet" icon="undo" onClick={() => attempt(() => revert(id))}>
          {say(`revert_${cause}`, displayLine(name, 30))}
        </Button>
      ))}
    </div>
  );
}

/** Says what was done, and offers to undo it. */
export function showRevised(text: string, revisionId: number | undefined): void {
  const undo = revisionId === undefined ? undefined : () => revert(revisionId);
  showToast({ text, undo, isBrief: true });
}

export async function revert(id: number): Promise<void> {
  const { kept } = await call('revisions.revert', { id });
  const names = displayLine(kept.join(', '), 200);
  showToast(
    kept.length > 0 ? { text: say('undoneBut', names), isError: true } : { text: say('undone') },
  );
}
