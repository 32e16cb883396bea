import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { AccountEditor } from '../accounts/account-editor.tsx';
import { AccountList } from '../accounts/account-list.tsx';
import { ActivityScreen } from '../activity/activity-screen.tsx';
import { ReportScreen } from '../activity/report-screen.tsx';
import { Screen, whenLoaded } from '../controls/screen.tsx';
import { DestinationEditor } from '../destinations/destination-editor.tsx';
import { Digest } from '../mail/digest.tsx';
import { Overview } from '../mail/overview.tsx';
import { Reader } from '../mail/reader.tsx';
import { RestoreScreen } from '../restore/restore-screen.tsx';
import { ImportScreen } from '../rules/import-screen.tsx';
import { RuleEditor } from '../rules/rule-editor.tsx';
import { RuleList } from '../rules/rule-list.tsx';
import { SettingsScreen } from '../settings/settings-screen.tsx';
import { rules } from '../state/data.ts';
import { useWayOut } from '../state/route.ts';
import { SentScreen } from '../waiting/sent-screen.tsx';
import { WaitingScreen } from '../waiting/waiting-screen.tsx';
import { StarterRules } from '../welcome/starter-rules.tsx';
import { FreshItem } from './fresh-item.tsx';
import { PauseScreen } from './pause-screen.tsx';

export function ScreenOf({ route }: { route: string }): JSX.Element {
  const [, area, id] = route.split('/');
  switch (area) {
    case 'rules':
      return id ? editRule(route.slice('/rules/'.length)) : <RuleList />;
    case 'accounts':
      return id ? editAccount(id) : <AccountList />;
    case 'destinations':
      return editDestination(id ?? '');
    case 'proposal':
      return <Proposal />;
    case 'import':
      return <ImportScreen />;
    case 'restore':
      return <RestoreScreen />;
    case 'waiting':
      return id ? <SentScreen /> : <WaitingScreen />;
    case 'pause':
      return <PauseScreen />;
    case 'activity':
      return <ActivityScreen />;
    case 'report':
      return <ReportScreen />;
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

function Proposal(): JSX.Element {
  const leave = useWayOut('/rules');
  return (
    <Screen title={say('proposal')} back="/rules">
      {whenLoaded(rules.value, () => (
        <StarterRules onDone={leave} />
      ))}
    </Screen>
  );
}

function editRule(id: string): JSX.Element {
  return id.startsWith('new') ? (
    <RuleEditor draftKey={id} />
  ) : (
    <FreshItem list="rules" id={id} back="/rules">
      {(saved) => <RuleEditor draftKey={id} saved={saved} />}
    </FreshItem>
  );
}

function editAccount(id: string): JSX.Element {
  return id === 'new' ? (
    <AccountEditor />
  ) : (
    <FreshItem list="accounts" id={id} back="/accounts">
      {(saved) => <AccountEditor saved={saved} />}
    </FreshItem>
  );
}

function editDestination(id: string): JSX.Element {
  return id === 'ntfy' || id === 'webhook' ? (
    <DestinationEditor type={id} />
  ) : (
    <FreshItem list="destinations" id={id} back="/settings">
      {(saved) => <DestinationEditor type={saved.type} saved={saved} />}
    </FreshItem>
  );
}
