import type { TypedAddress } from '../../api/destination.ts';
import { needsConsent } from '../../api/destination-address.ts';
import type { DestinationType } from '../../api/destination-kinds.ts';
import { RulieError } from '../../base/errors.ts';
import { canAsk, confirm, readSecret } from './prompt.ts';

export interface AddressOptions {
  urlStdin?: boolean;
  allowHttp?: boolean;
}

const FLAG = '--url-stdin';

const QUESTIONS = {
  ntfy: { url: "The topic's URL", token: 'Access token (Enter for none)' },
  webhook: { url: "The webhook's URL", token: 'Signing secret (Enter for none)' },
};

const CONSENT =
  'With plain http, others on your network can read the URL and all that is sent. Use it?';

/**
 * Reads the URL and token. They are not echoed, nor taken from arguments, which other users can
 * see.
 */
export async function readAddress(
  type: DestinationType,
  options: AddressOptions,
): Promise<TypedAddress> {
  const typed = await readSecret(QUESTIONS[type].url, FLAG, options.urlStdin ?? false);
  const [url = '', piped, ...more] = typed.split(/[\r\n]+/).filter((line) => line.trim());
  if (more.length > 0) {
    throw new RulieError('BAD_REQUEST', 'Standard input has more than two lines.', {
      remedy: 'Give the URL on the first, and a token, if there is one, on the second.',
    });
  }
  const token = canAsk() ? await readSecret(QUESTIONS[type].token, FLAG, false) : piped;
  const allowHttp = options.allowHttp || (needsConsent(url) && (await confirm(CONSENT)));
  return { url, token, allowHttp };
}
