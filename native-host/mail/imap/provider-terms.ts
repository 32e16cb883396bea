import { providerOf } from '../../api/providers.ts';
import type { RulieError } from '../../base/errors.ts';
import type { Login } from './login.ts';

/** Gives the fault the remedy that fits this provider and way of signing in, where there is one. */
export function inProviderTerms(fault: RulieError, login: Login): RulieError {
  const remedy = remedyFor(fault, login)?.filter(Boolean).join(' ');
  fault.problem.remedy = remedy || fault.problem.remedy;
  return fault;
}

function remedyFor(
  { code, problem }: RulieError,
  login: Login,
): (string | undefined)[] | undefined {
  const provider = providerOf(login);
  const { password, imapSwitch } = provider ?? {};
  const isBridge = password?.kind === 'bridge';
  switch (code) {
    case 'SIGN_IN_REFUSED':
      return login.token
        ? [`Sign in again, and choose ${login.email} itself.`, imapSwitch]
        : password && [password.advice, imapSwitch, `See ${password.page}`];
    case 'SERVER_BUSY':
      return imapSwitch && !problem.retryAt
        ? ['Try again in a few minutes.', imapSwitch]
        : undefined;
    case 'CONNECTION_FAILED':
      return isBridge ? ['Start Proton Mail Bridge, and check the IMAP port that it shows.'] : [];
    case 'CERTIFICATE_UNTRUSTED':
      return isBridge
        ? ['Bridge makes its own certificate. Confirm it once to have it pinned.']
        : [];
    default:
      return undefined;
  }
}
