import type { JSX } from 'preact';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say, type WordKey } from '../../words.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { accounts } from '../state/data.ts';
import { route } from '../state/route.ts';

export interface Area {
  path: string;
  icon: IconName;
  label: WordKey;
}

export const AREAS = {
  mail: { path: '/', icon: 'mail', label: 'mail' },
  rules: { path: '/rules', icon: 'rule', label: 'rules' },
  activity: { path: '/activity', icon: 'activity', label: 'activity' },
  accounts: { path: '/accounts', icon: 'account', label: 'accounts' },
  settings: { path: '/settings', icon: 'settings', label: 'settings' },
} satisfies Record<string, Area>;

export function Navigation({ areas }: { areas: Area[] }): JSX.Element {
  const place = route.value
    .replace(/^\/(import|proposal)/, '/rules')
    .replace(/^\/report/, '/activity')
    .replace(/^\/(destinations|restore)/, '/settings');
  const current =
    place === ROUTES.welcome ? undefined : areas.findLast(({ path }) => place.startsWith(path));
  const hasTrouble = accounts.value.value?.some(({ problem }) => problem);
  return (
    <nav>
      {areas.map((area) => (
        <a key={area.path} href={`#${area.path}`} aria-current={area === current && 'page'}>
          <Icon name={area.icon} />
          {say(area.label)}
          {area === AREAS.accounts && hasTrouble && (
            <span class="dot trouble" role="img" aria-label={say('needsAttention')} />
          )}
        </a>
      ))}
    </nav>
  );
}

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <img src="/icons/rulie.svg" alt="" width="24" height="24" />
      Rulie
    </span>
  );
}
