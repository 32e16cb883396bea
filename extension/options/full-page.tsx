import type { JSX } from 'preact';
import { Main, startPage } from '../ui/shell/main.tsx';
import { AREAS, Brand, Navigation } from '../ui/shell/navigation.tsx';
import { PauseMenu } from '../ui/shell/pause.tsx';
import './full-page.css';

function FullPage(): JSX.Element {
  return (
    <>
      <header>
        <Brand />
        <Navigation areas={Object.values(AREAS)} />
        <PauseMenu />
      </header>
      <Main />
    </>
  );
}

void startPage(<FullPage />);
