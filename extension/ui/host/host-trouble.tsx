import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Problem } from '../../../native-host/base/errors.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Command } from '../controls/command.tsx';
import { Screen } from '../controls/screen.tsx';
import { tellBackground } from '../state/host.ts';
import { HostDownload } from './host-download.tsx';

const RETRY_MS = 2000;

interface TroubleProps {
  state: 'missing' | 'outdated' | 'failed';
  problem: Problem;
}

/** Stands in for every screen while there is no host, and goes away by itself when there is. */
export function HostTrouble(props: TroubleProps): JSX.Element {
  return (
    <Screen title={say(`host_${props.state}`)}>
      <HostRemedy {...props} />
    </Screen>
  );
}

export function HostRemedy({ state, problem }: TroubleProps): JSX.Element {
  useEffect(() => {
    const timer = setInterval(() => tellBackground({ retry: true }), RETRY_MS);
    return () => clearInterval(timer);
  }, []);
  const isMendedByInstalling =
    state !== 'failed' || ['HOST_UNAVAILABLE', 'NODE_CHANGED'].includes(problem.code);
  return (
    <>
      {isMendedByInstalling ? (
        <>
          <p>{say(`host_${state}Text`)}</p>
          {state === 'failed' ? <Command text="rulie install" /> : <HostDownload />}
        </>
      ) : (
        <ProblemBanner problem={problem} />
      )}
      <p class="hint">{say('hostAwaited')}</p>
    </>
  );
}

/** A host serves older extensions too, so this stops nothing. */
export function ExtensionOutdated(): JSX.Element {
  return (
    <Banner tone="warning">
      <strong>{say('extensionOutdated')}</strong>
      <p>{say('extensionOutdatedText')}</p>
    </Banner>
  );
}
