import type { JSX } from 'preact';
import type { DestinationView } from '../../../native-host/api/destination.ts';
import { say } from '../../words.ts';
import { AccountEditor } from '../accounts/account-editor.tsx';
import { AccountList } from '../accounts/account-list.tsx';
import { ActivityScreen } from '../activity/activity-screen.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { DestinationEditor } from '../destinations/destination-editor.tsx';
import { Digest } from '../mail/digest.tsx';
import { Overview } from '../mail/overview.tsx';
import { Reader } from '../mail/reader.tsx';
import { ImportScreen } from '../rules/import-screen.tsx';
import { RuleEditor } from '../rules/rule-editor.tsx';
import { RuleList } from '../rules/rule-list.tsx';
import { SettingsScreen } from '../settings/settings-screen.tsx';
import { accounts, destinations, rules } from '../state/data.ts';
import type { Loaded } from '../state/live.ts';
import { navigate } from '../state/route.ts';
import { StarterRules } from '../welcome/starter-rules.tsx';

export function ScreenOf({ route }: { route: string }): JSX.Element {
  const [, area, id] = route.split('/');
  switch (area) {
    case 'rules':
      return id ? edit(rules.value, id, RuleEditor, '/rules') : <RuleList />;
    case 'accounts':
      return id ? edit(accounts.value, id, AccountEditor, '/accounts') : <AccountList />;
    case 'destinations':
      return id === 'ntfy' || id === 'webhook' ? (
        <DestinationEditor type={id} />
      ) : (
        edit(destinations.value, id ?? '', SavedDestination, '/settings')
      );
    case 'proposal':
      return (
        <Screen title={say('proposal')} back="/rules">
          {whenLoaded(rules.value, () => (
            <StarterRules onDone={() => navigate('/rules')} />
          ))}
        </Screen>
      );
    case 'import':
      return <ImportScreen />;
    case 'activity':
      return <ActivityScreen />;
    case 'settings':
      return <SettingsScreen />;
    case 'mail':
      return <Reader id={id ?? ''} />;
    case 'notification':
      return <Digest id={id ?? ''} />;
    default:
      return <Overview />;
  }
}

function SavedDestination({ saved }: { saved?: DestinationView }): JSX.Element {
  return <DestinationEditor type={saved?.type ?? 'ntfy'} saved={saved} />;
}

function edit<Item extends { id: string }>(
  list: Loaded<Item[]>,
  id: string,
  Editor: (props: { saved?: Item }) => JSX.Element,
  back: string,
): JSX.Element {
  return whenLoaded(list, (items) => {
    const saved = items.find((item) => item.id === id);
    return saved || id === 'new' ? (
      <Editor saved={saved} />
    ) : (
      <Screen title={say('notFound')} back={back}>
        <Empty icon="info" title={say('noLongerHere')} text={say('noLongerHereText')} />
      </Screen>
    );
  });
}
