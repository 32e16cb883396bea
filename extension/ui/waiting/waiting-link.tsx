import type { JSX } from 'preact';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say } from '../../words.ts';
import { Icon } from '../controls/icon.tsx';
import { reminders } from '../state/data.ts';

/** The way from the mail list to the open threads. */
export function WaitingLink(): JSX.Element {
  const all = reminders.value.value ?? [];
  const counts = (['toAnswer', 'awaitingReply'] as const).flatMap((kind) => {
    const count = all.filter((each) => each.kind === kind).length;
    return count > 0 ? say(`count_${kind}`, count) : [];
  });
  return (
    <a class="waiting-link" href={`#${ROUTES.waiting}`}>
      <Icon name="clock" />
      {counts.length > 0 ? counts.join(' · ') : say('reminders')}
    </a>
  );
}
