import type { JSX } from 'preact';
import type { Correction } from '../../../native-host/api/actions.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import type { Choice } from '../controls/menu.tsx';
import { act } from './act.ts';

const ICONS = { promote: 'sooner', demote: 'later' } as const;

/** The correction that fits a mail, and so takes one click. */
export function correctionFor(isAtOnce: boolean | undefined): Correction {
  return isAtOnce ? 'demote' : 'promote';
}

/** What else the user can say of a mail's sender and thread. */
export function listSenderChoices(id: string, isAtOnce: boolean | undefined): Choice[] {
  return ([correctionFor(!isAtOnce), 'vip', 'follow', 'muteThread', 'muteSender'] as const).map(
    (action) => ({
      label: say(`action_${action}`),
      onChoose: () => act([id], action),
    }),
  );
}

export function CorrectionButton(props: {
  id: string;
  correction: Correction;
  kind?: 'quiet';
}): JSX.Element {
  const { id, correction, kind } = props;
  return (
    <Button kind={kind} icon={ICONS[correction]} onClick={() => act([id], correction)}>
      {say(`action_${correction}`)}
    </Button>
  );
}
