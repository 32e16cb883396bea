import { effect } from '@preact/signals';
import { type JSX, render } from 'preact';
import { LOCALE } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Toasts } from '../controls/toast.tsx';
import { settings, status } from '../state/data.ts';
import { connect, hostLink } from '../state/host.ts';
import { route } from '../state/route.ts';
import { HostTrouble } from './host-trouble.tsx';
import { ScreenOf } from './screens.tsx';
import '../styles/index.css';

/** What the popup and the full page both hold. */
export function Main(): JSX.Element {
  const link = hostLink.value;
  return (
    <main key={route.value}>
      {'problem' in link ? (
        <HostTrouble {...link} />
      ) : (
        <>
          <ProblemBanner problem={status.value.value?.problem} />
          <ScreenOf route={route.value} />
        </>
      )}
      <Toasts />
    </main>
  );
}

export function startPage(page: JSX.Element): void {
  const root = document.documentElement;
  root.lang = LOCALE;
  connect();
  effect(() => {
    // The last theme is at hand before the host answers, so the page does not flash.
    const theme = settings.value.value?.theme ?? localStorage.getItem('theme') ?? 'system';
    root.dataset.theme = theme;
    localStorage.setItem('theme', theme);
  });
  render(page, document.body);
}
