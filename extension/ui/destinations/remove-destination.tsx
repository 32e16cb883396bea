import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Destination } from '../../../native-host/api/destination.ts';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Confirm } from '../controls/confirm.tsx';
import { showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';

/** Asks before removing a destination, because its secret is erased and there is no undo. */
export function RemoveDestination({
  destination: { id, name },
}: {
  destination: Destination;
}): JSX.Element {
  const [isAsking, setIsAsking] = useState(false);

  async function remove(): Promise<void> {
    await call('destinations.delete', { id });
    navigate(ROUTES.settings);
    showToast({ text: say('destinationRemoved', name) });
  }

  return isAsking ? (
    <Confirm
      text={say('removeDestinationText', name)}
      label={say('removeForGood')}
      onConfirm={remove}
      onEnd={() => setIsAsking(false)}
    />
  ) : (
    <div class="buttons">
      <Button kind="danger" icon="trash" onClick={() => setIsAsking(true)}>
        {say('removeDestination')}
      </Button>
    </div>
  );
}
