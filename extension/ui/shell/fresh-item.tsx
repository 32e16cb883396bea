import type { JSX } from 'preact';
import { type ItemOf, listAll } from '../../../native-host/api/paging.ts';
import { say } from '../../words.ts';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

type List = 'rules' | 'accounts' | 'destinations';

interface Props<Of extends List> {
  list: Of;
  id: string;
  /** The route to go back to if the item is gone. */
  back: string;
  children: (saved: ItemOf<`${Of}.list`>) => JSX.Element;
}

/**
 * Reads a saved item from the host for its editor. The page's own lists follow a change only after a
 * moment, and a form that started from them would undo that change when it is saved.
 */
export function FreshItem<Of extends List>({ list, id, back, children }: Props<Of>): JSX.Element {
  const loaded = useLive([list], () => listAll(call, `${list as List}.list`, {}));
  return whenLoaded(loaded, (items) => {
    const saved = items.find((item) => item.id === id);
    return saved ? (
      children(saved as ItemOf<`${Of}.list`>)
    ) : (
      <Screen title={say('notFound')} back={back}>
        <Empty icon="info" title={say('noLongerHere')} text={say('noLongerHereText')} />
      </Screen>
    );
  });
}
