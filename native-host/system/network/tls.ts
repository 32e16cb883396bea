import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import { connect, type TLSSocket } from 'node:tls';
import { addSystemAuthorities, isUnknownIssuer, trustedAuthorities } from './authorities.ts';

/** TLS that is verified against Node's authorities and the system's. `open` may be called twice. */
export async function connectVerified(
  host: string,
  open: () => Promise<Socket>,
): Promise<TLSSocket> {
  const tried = trustedAuthorities();
  try {
    return await shakeHands(host, await open());
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (isUnknownIssuer(code) && (await addSystemAuthorities(tried))) {
      return shakeHands(host, await open());
    }
    throw error;
  }
}

async function shakeHands(host: string, plain: Socket): Promise<TLSSocket> {
  const socket = connect({
    host,
    socket: plain,
    servername: isIP(host) ? undefined : host,
    secureContext: trustedAuthorities(),
    rejectUnauthorized: true,
  });
  // An error with no listener would end the process, and the caller has not added its own yet.
  socket.on('error', () => {});
  await once(socket, 'secureConnect');
  return socket;
}
