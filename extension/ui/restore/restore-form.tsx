import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RestoreItem, RestoreReport, RestoreReview } from '../../../native-host/api/backup.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import { detailsOf, titleOf } from './item-wording.ts';

interface RestoreFormProps {
  text: string;
  review: RestoreReview;
  back: string;
  onRestored: (report: RestoreReport) => void;
}

/** What a backup would add, replace and leave. Where it differs from what is here, the user chooses. */
export function RestoreForm({ text, review, back, onRestored }: RestoreFormProps): JSX.Element {
  const withEffect = (...effects: RestoreItem['effect'][]): RestoreItem[] =>
    review.items.filter(({ effect }) => effects.includes(effect));
  const [replace, setReplace] = useState(withEffect('replaced').map(({ id }) => id));
  const saving = useTask();
  const [added, differing] = [withEffect('added'), withEffect('replaced', 'kept')];

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () =>
      onRestored(await call('backup.restore', { text, replace, undoable: true })),
    );
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      {added.length + differing.length === 0 && !review.reordersRules && <p>{say('allThere')}</p>}
      {differing.length > 0 && (
        <section class="review" aria-label={say('effect_replaced')}>
          <h2>{say('effect_replaced')}</h2>
          <p class="hint">{say('differingText')}</p>
          <ul class="list">
            {differing.map((item) => (
              <ItemRow key={item.id} item={item}>
                <Checkbox
                  label={titleOf(item)}
                  isOn={replace.includes(item.id)}
                  onChange={(isOn) => setReplace(toggled(replace, item.id, isOn))}
                />
              </ItemRow>
            ))}
          </ul>
        </section>
      )}
      {added.length > 0 && (
        <section class="review" aria-label={say('effect_added')}>
          <h2>{say('effect_added')}</h2>
          <ItemList items={added} />
        </section>
      )}
      {review.reordersRules && <p>{say('reordersRules')}</p>}
      {(['unchanged', 'onlyHere'] as const).map((effect) => {
        const items = withEffect(effect).filter(({ part }) => part !== 'setting');
        return (
          items.length > 0 && (
            <details key={effect} class="uncovered">
              <summary>{say('headingWithCount', say(`effect_${effect}`), items.length)}</summary>
              <ItemList items={items} />
            </details>
          )
        );
      })}
      <ProblemBanner problem={saving.problem} isAnswer />
      <div class="form-foot">
        <Button href={`#${back}`}>{say('cancel')}</Button>
        <Button kind="primary" isBusy={saving.isRunning}>
          {say('restore')}
        </Button>
      </div>
    </form>
  );
}

function ItemList({ items }: { items: RestoreItem[] }): JSX.Element {
  return (
    <ul class="list">
      {items.map((item) => (
        <ItemRow key={item.id} item={item}>
          <bdi class="row-title">{titleOf(item)}</bdi>
        </ItemRow>
      ))}
    </ul>
  );
}

function ItemRow({ item, children }: { item: RestoreItem; children: JSX.Element }): JSX.Element {
  return (
    <li class="row import">
      <div class="row-main">
        {children}
        {detailsOf(item).map((line) => (
          <span key={line} class="row-text wraps">
            {line}
          </span>
        ))}
      </div>
      <span class="tag">{say(`part_${item.part}`)}</span>
    </li>
  );
}
