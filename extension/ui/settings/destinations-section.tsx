import type { JSX } from 'preact';
import type { DestinationView } from '../../../native-host/api/destination.ts';
import { DESTINATION_TYPES } from '../../../native-host/api/destination-kinds.ts';
import { say, translateProblem } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { status } from '../state/data.ts';
import { tellBackground } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { IS_POPUP } from '../state/surface.ts';

export function DestinationsSection(): JSX.Element {
  const all = status.value.value?.destinations ?? [];
  return (
    <fieldset class="section">
      <legend>{say('destinations')}</legend>
      <p class="hint">{say('destinationsText')}</p>
      {all.length > 0 && (
        <ul class="list">
          {all.map((destination) => (
            <DestinationRow key={destination.id} destination={destination} />
          ))}
        </ul>
      )}
      <div class="buttons">
        {DESTINATION_TYPES.map((type) => (
          <Button key={type} icon="plus" onClick={() => openForm(`/destinations/${type}`)}>
            {say(`add_${type}`)}
          </Button>
        ))}
      </div>
    </fieldset>
  );
}

function DestinationRow({ destination }: { destination: DestinationView }): JSX.Element {
  const { id, name, type, share, waiting, problem } = destination;
  const facts = [
    say(`type_${type}`),
    say(`share_${share}`),
    waiting > 0 && say('waitingToSend', waiting),
  ];
  return (
    <li class="row">
      <a class="row-main" href={`#/destinations/${id}`}>
        <bdi class="row-title">{name}</bdi>
        <span class="row-text">{facts.filter(Boolean).join(' · ')}</span>
        {problem && <span class="row-problem">{translateProblem(problem).message}</span>}
      </a>
    </li>
  );
}

/**
 * A destination is added in the full page: the popup closes at any click outside it, which would
 * lose the generated topic.
 */
function openForm(route: string): void {
  if (IS_POPUP) {
    tellBackground({ open: { route } });
  } else {
    navigate(route);
  }
}
