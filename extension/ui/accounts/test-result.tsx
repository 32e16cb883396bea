import type { JSX } from 'preact';
import { type Problem, STEPS } from '../../../native-host/base/errors.ts';
import { say, translateProblem, type WordKey } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';

interface FailureProps {
  problem: Problem;
  /** Without TLS, the certificate step is not shown as passed. */
  hasTls: boolean;
  onTrust: (fingerprint: string) => void;
}

/** How far Rulie got with a server, and what to do about the step that failed. */
export function TestFailure({ problem, hasTls, onTrust }: FailureProps): JSX.Element {
  const { step, fingerprint } = problem;
  const { message, remedy } = translateProblem(problem);
  const nameOf = (each: string): string => say(`step_${each.replace('-', '')}` as WordKey);
  return (
    <Banner tone="error" isAnswer>
      <strong>{step ? say('stepFailed', nameOf(step)) : message}</strong>
      {step && <p>{message}</p>}
      <p>{remedy}</p>
      {step && step !== STEPS[0] && (
        <p class="passed-steps">
          {STEPS.slice(0, STEPS.indexOf(step))
            .filter((each) => hasTls || each !== 'certificate')
            .map((each) => (
              <span key={each}>
                <Icon name="check" />
                {nameOf(each)}
              </span>
            ))}
        </p>
      )}
      {fingerprint && (
        <Button onClick={() => onTrust(fingerprint)}>{say('trustCertificate')}</Button>
      )}
    </Banner>
  );
}
