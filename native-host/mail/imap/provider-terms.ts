import { needsOwnAddress, providerOf } from '../../api/providers.ts';
import type { ErrorCode, RulieError } from '../../base/errors.ts';
import type { Login } from './login.ts';

const BRIDGE_ADVICE: Partial<Record<ErrorCode, string>> = {
  CONNECTION_FAILED: 'Start Proton Mail Bridge, and check the IMAP port that it shows.',
  CERTIFICATE_UNTRUSTED: 'Bridge makes its own certificate. Confirm it once to have it pinned.',
};

const OWN_ADDRESS_ADVICE = 'The user name must be your iCloud address, not one at your own domain.';

/** Gives the fault the remedy that fits this provider and way of signing in, where there is one. */
export function inProviderTerms(fault: RulieError, login: Login): RulieError {
  fault.problem.remedy = adviceFor(fault, login).filter(Boolean).join(' ') || fault.problem.remedy;
  return fault;
}

function adviceFor({ code, problem }: RulieError, login: Login): (string | undefined)[] {
  const provider = providerOf(login);
  const { password, imapSwitch } = provider ?? {};
  if (code === 'SIGN_IN_REFUSED' && login.token) {
    return [`Sign in again, and choose ${login.email} itself.`, imapSwitch];
  }
  if (code === 'SIGN_IN_REFUSED' && password) {
    const ownAddress = needsOwnAddress(provider, login.email) ? OWN_ADDRESS_ADVICE : undefined;
    return [ownAddress, password.advice, imapSwitch, `See ${password.page}`];
  }
  if (code === 'SERVER_BUSY' && imapSwitch && !problem.retryAt) {
    return ['Try again in a few minutes.', imapSwitch];
  }
  return password?.kind === 'bridge' ? [BRIDGE_ADVICE[code]] : [];
}
