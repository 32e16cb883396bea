import { effect } from '@preact/signals';
import { type JSX, render } from 'preact';
import { ROUTES } from '../../../native-host/api/routes.ts';
import type { Settings } from '../../../native-host/api/settings.ts';
import { LANGUAGES } from '../../../native-host/words/languages.ts';
import { speak } from '../../language.ts';
import { locale } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { MomentDialog } from '../controls/moment-dialog.tsx';
import { Toasts } from '../controls/toast.tsx';
import { ExtensionOutdated, HostTrouble } from '../host/host-trouble.tsx';
import { settings, status } from '../state/data.ts';
import { connect, hostLink } from '../state/host.ts';
import { route } from '../state/route.ts';
import { Welcome } from '../welcome/welcome.tsx';
import { PauseBanner } from './pause.tsx';
import { ScreenOf } from './screens.tsx';
import '../styles/index.css';

/** What the popup and the full page both hold. */
export function Main(): JSX.Element {
  return (
    <>
      <main key={route.value}>{route.value === ROUTES.welcome ? <Welcome /> : <Everyday />}</main>
      <MomentDialog />
      <Toasts />
    </>
  );
}

function Everyday(): JSX.Element {
  const link = hostLink.value;
  const hasTrouble = 'problem' in link;
  return (
    <>
      {hasTrouble && <HostTrouble {...link} />}
      {/* Hidden and not removed, so that a form outlives a host that is briefly away. */}
      <div class="everyday" hidden={hasTrouble}>
        <ProblemBanner problem={status.value.value?.problem} />
        {link.state === 'ready' && link.isHostNewer && <ExtensionOutdated />}
        <PauseBanner />
        <ScreenOf route={route.value} />
      </div>
    </>
  );
}

export async function startPage(page: JSX.Element): Promise<void> {
  const root = document.documentElement;
  effect(() => {
    root.lang = locale.value.language;
  });
  connect();
  addEventListener('click', ignoreSecondClick, { capture: true });
  effect(() => {
    // The last theme is at hand before the host answers, so the page does not flash.
    const theme = settings.value.value?.theme ?? localStorage.getItem('theme') ?? 'system';
    root.dataset.theme = theme;
    localStorage.setItem('theme', theme);
  });
  await speak(lastLanguage());
  effect(() => {
    const language = settings.value.value?.language ?? lastLanguage();
    localStorage.setItem('language', language);
    void speak(language);
  });
  render(page, document.body);
}

/** Like the theme, it is at hand before the host answers. */
function lastLanguage(): Settings['language'] {
  return LANGUAGES.find((each) => each === localStorage.getItem('language')) ?? 'auto';
}

/** A double click counts once. Its second click would land on whatever has taken the button's place, such as Undo. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail > 1 && (event.target as Element).closest('button, a')) {
    event.preventDefault();
    event.stopPropagation();
  }
}
