import { ImapFlow } from 'imapflow';
import { getStatusCode, getTextValues } from 'imapflow/lib/tools.js';
import { VERSION } from '../../api/protocol.ts';
import type { Login } from './login.ts';
import type { Refusal } from './refusal.ts';
import type { SecureTransport } from './secure-transport.ts';

/** ImapConnection decides when a server is too slow, so imapflow's own timeouts are switched off. */
const NEVER = 2 ** 31 - 1;

/** Stops a server that ignores a size limit from filling the memory. */
const LARGEST_RESPONSE_BYTES = 16 * 2 ** 20;

type Response = Parameters<typeof getStatusCode>[0] & { command: string; attributes: [] };

/** The part of imapflow below its public API; package.json pins the version for this reason. */
interface Internals {
  settleRequest(request: unknown, response: Response, hasTrailingData: boolean): Promise<void>;
  throttleWait(delay: number): Promise<boolean>;
}

/** `onRefusal` hears of every NO and BAD, also of those that imapflow keeps from its caller. */
export function createClient(
  login: Login,
  transport: SecureTransport,
  onRefusal: (refusal: Refusal) => void,
): ImapFlow {
  const client = new ImapFlow({
    host: login.host,
    port: login.port,
    secure: login.security === 'tls',
    // Left unset, a server that does not offer STARTTLS would be sent the password in the clear.
    doSTARTTLS: login.security === 'starttls',
    transport,
    auth: { user: login.user, [login.token ? 'accessToken' : 'pass']: login.secret },
    clientInfo: { name: 'Rulie', version: VERSION, vendor: false, 'support-url': false },
    logger: false,
    disableAutoIdle: true,
    disableAutoEnable: true,
    disableCompression: true,
    connectionTimeout: NEVER,
    greetingTimeout: NEVER,
    socketTimeout: NEVER,
    maxLineLength: LARGEST_RESPONSE_BYTES,
    maxLiteralSize: LARGEST_RESPONSE_BYTES,
  });
  const internals = client as unknown as Internals;
  const settleRequest = internals.settleRequest.bind(client);
  internals.settleRequest = (request, response, hasTrailingData) => {
    const responseStatus = response.command.toUpperCase();
    if (responseStatus === 'NO' || responseStatus === 'BAD') {
      const responseText = getTextValues(response.attributes).join(' ').trim();
      const serverResponseCode = getStatusCode(response) || undefined;
      onRefusal({ responseStatus, responseText, serverResponseCode });
    }
    return settleRequest(request, response, hasTrailingData);
  };
  // imapflow would sit out a back-off unseen, inside the command. Rulie does so between sessions.
  internals.throttleWait = async () => true;
  return client;
}
