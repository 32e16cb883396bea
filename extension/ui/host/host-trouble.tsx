import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Problem } from '../../../native-host/base/errors.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Command } from '../controls/command.tsx';
import { Screen } from '../controls/screen.tsx';
import { tellBackground } from '../state/host.ts';

const RETRY_MS = 2000;
const INSTALL_SCRIPT = navigator.userAgent.includes('Windows')
  ? 'powershell -ExecutionPolicy Bypass -File install\\install.ps1'
  : 'install/install.sh';
const INSTALL_COMMAND = 'rulie install';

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
          <Command text={state === 'failed' ? INSTALL_COMMAND : INSTALL_SCRIPT} />
          {state !== 'failed' && <p class="hint">{say('installHint', INSTALL_COMMAND)}</p>}
        </>
      ) : (
        <ProblemBanner problem={problem} />
      )}
      <p class="hint">{say('hostAwaited')}</p>
    </>
  );
}
