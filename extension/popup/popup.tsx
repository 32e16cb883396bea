import type { JSX } from 'preact';
import { IconButton } from '../ui/controls/button.tsx';
import { Headline } from '../ui/mail/headline.tsx';
import { Main, startPage } from '../ui/shell/main.tsx';
import { AREAS, Navigation } from '../ui/shell/navigation.tsx';
import { PauseMenu } from '../ui/shell/pause.tsx';
import { resumeDraft } from '../ui/state/draft.ts';
import { tellBackground } from '../ui/state/host.ts';
import { route } from '../ui/state/route.ts';
import { say } from '../words.ts';
import './popup.css';

function Popup(): JSX.Element {
  const openFullPage = (): void => tellBackground({ open: { route: route.value } });
  return (
    <>
      <header>
        <Headline />
        <PauseMenu isCompact />
        <IconButton icon="expand" label={say('openFullPage')} onClick={openFullPage} />
      </header>
      <Navigation areas={Object.values(AREAS)} />
      <Main />
    </>
  );
}

resumeDraft();
void startPage(<Popup />);
