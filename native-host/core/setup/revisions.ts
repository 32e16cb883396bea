import { PARTS, type Revision } from '../../api/revisions.ts';
import { canonicalJson } from '../../base/canonical-json.ts';
import { RulieError } from '../../base/errors.ts';
import { withMissingIds } from '../../rules/order.ts';
import type { Change, Edit } from '../../store/revision-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { phrase } from '../../words/words.ts';
import type { Setup } from './setup.ts';

/** Rulie keeps these up to date by itself, so a difference in them is not the user's doing. */
const SELF_KEPT = ['accountAddresses', 'keys'];

/** Makes changes to the set-up, whole or not at all, and takes them back. */
export class Revisions {
  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
    private readonly clock: Clock,
    private readonly reload: () => void,
  ) {}

  list(): Revision[] {
    this.prune();
    return this.store.revisions.list();
  }

  /** With a cause, it is kept for undoing. Then this gives its id, unless it changed nothing. */
  apply(edit: Edit, cause?: Revision['cause']): number | undefined {
    const { revisions } = this.store;
    const { changes } = edit;
    const formerOrder = this.ruleIds();
    const isChange = changes.length > 0 || `${edit.order}` !== `${formerOrder}`;
    // Rules that were deleted before keep their places here, so that undoing works in any order.
    const order = withMissingIds(formerOrder, revisions.latestOrder());
    const name = cause === 'delete' ? changes[0]?.name : undefined;
    return this.atomically(() => {
      this.setup.apply(edit);
      return cause && isChange
        ? revisions.add({ at: this.clock.now(), cause, name }, { changes, order })
        : undefined;
    });
  }

  /** What the user has changed again since then stays as it is. Gives the names of those things. */
  revert(id: number): string[] {
    const { cause } = this.list().find((each) => each.id === id) ?? {};
    const edit = this.store.revisions.editOf(id);
    if (!edit) {
      throw new RulieError('NOT_FOUND', phrase('error_undoTooLate'), {
        remedy: phrase('remedy_undoTooLate'),
      });
    }
    const touched = this.findTouched(edit.changes);
    const changes = edit.changes
      .filter((change) => !touched.has(change))
      .map((change) => ({ ...change, before: change.after, after: change.before }));
    const order = cause === 'delete' ? withMissingIds(this.ruleIds(), edit.order) : edit.order;
    this.atomically(() => {
      this.setup.apply({ changes, order });
      this.store.revisions.delete(id);
    });
    return [...touched].map(({ name }) => name);
  }

  /** Erases what can no longer be undone. Gives true if there was any. */
  prune(): boolean {
    const hasPruned = this.store.revisions.prune(this.clock.now());
    if (hasPruned) {
      this.store.checkpoint();
    }
    return hasPruned;
  }

  private findTouched(changes: Change[]): Set<Change> {
    const current = new Map(PARTS.map((part) => [part, this.setup.read(part)]));
    const isTouched = (change: Change): boolean =>
      textOf(current.get(change.part)?.get(change.key)) !== textOf(change.after) ||
      (change.before === undefined && this.setup.hasSecret(change));
    return new Set(changes.filter(isTouched));
  }

  private ruleIds(): string[] {
    return [...this.setup.read('rule').keys()];
  }

  private atomically<Result>(work: () => Result): Result {
    try {
      return this.store.transaction(work);
    } finally {
      // The engines hold copies, which must follow the database whether it has changed or not.
      this.reload();
    }
  }
}

function textOf(value: Change['after']): string {
  const followsServer = typeof value === 'object' && 'allFolders' in value && value.allFolders;
  return canonicalJson(value, followsServer ? ['folders'] : SELF_KEPT);
}
