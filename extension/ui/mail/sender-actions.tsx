import type { JSX } from 'preact';
import type { Correction } from '../../../native-host/api/actions.ts';
import { say } from '../../words.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { act } from './act.ts';

const ICONS = { promote: 'sooner', demote: 'later' } as const;

interface SenderActionsProps {
  id: string;
  isAtOnce: boolean | undefined;
  isWorded?: boolean;
}

/** What the user can say of a mail's sender and thread. The correction that fits the mail takes one click. */
export function SenderActions({ id, isAtOnce, isWorded }: SenderActionsProps): JSX.Element {
  const [fitting, other] = isAtOnce
    ? (['demote', 'promote'] as const)
    : (['promote', 'demote'] as const);
  const choices = ([other, 'vip', 'follow', 'muteThread', 'muteSender'] as const).map((action) => ({
    label: say(`action_${action}`),
    onChoose: () => act([id], action),
  }));
  return (
    <>
      {isWorded ? (
        <CorrectionButton id={id} correction={fitting} kind="quiet" />
      ) : (
        <IconButton
          icon={ICONS[fitting]}
          label={say(`action_${fitting}`)}
          onClick={() => act([id], fitting)}
        />
      )}
      <Menu icon="more" label={say('moreOnMail')} isWorded={isWorded} choices={choices} />
    </>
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
