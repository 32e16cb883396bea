import { needsOwnAddress, providerOf } from '../../api/providers.ts';
import { type ErrorCode, type RulieError, withRemedy } from '../../base/errors.ts';
import { phrase, sentences, type Words } from '../../words/words.ts';
import type { Login } from './login.ts';

const BRIDGE_ADVICE: Partial<Record<ErrorCode, Words>> = {
  CONNECTION_FAILED: phrase('advice_bridgeStart'),
  CERTIFICATE_UNTRUSTED: phrase('advice_bridgeCertificate'),
};

const OWN_ADDRESS_ADVICE = phrase('advice_icloudAddress');

/** Gives the fault the remedy that fits this provider and way of signing in, where there is one. */
export function inProviderTerms(fault: RulieError, login: Login): RulieError {
  const advice = sentences(...adviceFor(fault, login));
  if (advice.parts.length > 0) {
    fault.problem = withRemedy(fault.problem, advice);
  }
  return fault;
}

function adviceFor({ code, problem }: RulieError, login: Login): (Words | undefined)[] {
  const provider = providerOf(login);
  const { password, imapSwitch } = provider ?? {};
  if (code === 'SIGN_IN_REFUSED' && login.token) {
    return [phrase('advice_ownMailbox', login.email), imapSwitch];
  }
  if (code === 'SIGN_IN_REFUSED' && password) {
    const ownAddress = needsOwnAddress(provider, login.email) ? OWN_ADDRESS_ADVICE : undefined;
    return [ownAddress, password.advice, imapSwitch, phrase('advice_page', password.page)];
  }
  if (code === 'SERVER_BUSY' && imapSwitch && !problem.retryAt) {
    return [phrase('advice_wait'), imapSwitch];
  }
  return password?.kind === 'bridge' ? [BRIDGE_ADVICE[code]] : [];
}
