import { ImapFlow } from 'imapflow';
import { VERSION } from '../../api/protocol.ts';
import { reportRefusals } from './imapflow-adapter.ts';
import type { Login } from './login.ts';
import type { Refusal } from './refusal.ts';
import type { SecureTransport } from './secure-transport.ts';

/** ImapConnection decides when a server is too slow, so imapflow's own timeouts are switched off. */
const NEVER = 2 ** 31 - 1;

/** Stops a server that ignores a size limit from filling the memory. */
const LARGEST_RESPONSE_BYTES = 16 * 2 ** 20;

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
  reportRefusals(client, onRefusal);
  return client;
}
