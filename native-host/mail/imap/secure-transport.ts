import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls, type TLSSocket } from 'node:tls';
import type { ImapTransport, ImapTransportSocket } from 'imapflow';
import { RulieError } from '../../base/errors.ts';
import type { Server } from './login.ts';

/**
 * The sockets of one connection. The IMAP client hears of one only after it has passed the checks
 * here, so nothing is ever sent to a server that failed them.
 */
export class SecureTransport implements ImapTransport {
  private socket: Socket | undefined;

  constructor(private readonly server: Server) {
    if (server.security === 'none' && !isLoopback(server.host)) {
      throw unencrypted(server);
    }
  }

  /** Rises for as long as the server is sending, also within one long reply. */
  get bytesRead(): number {
    return this.socket?.bytesRead ?? 0;
  }

  connect(_options: unknown, onReady: () => void): Socket {
    const { host, port, security } = this.server;
    if (security === 'tls') {
      return this.startTls(undefined, onReady);
    }
    const socket = connectTcp({ host, port, noDelay: true }, () => {
      // "localhost" is only a name, and a resolver may send it elsewhere.
      if (security === 'none' && !isLoopback(socket.remoteAddress ?? '')) {
        socket.destroy(unencrypted(this.server));
      } else {
        onReady();
      }
    });
    this.socket = socket;
    return socket;
  }

  upgrade(plain: ImapTransportSocket, _options: unknown, onReady: () => void): Socket {
    return this.startTls(plain, onReady);
  }

  private startTls(plain: ImapTransportSocket | undefined, onReady: () => void): TLSSocket {
    const { host, port } = this.server;
    // Node's own refusal would not hand over the certificate, whose fingerprint the user needs.
    const options = { host, port, socket: plain, rejectUnauthorized: false };
    const socket = connectTls({ ...options, servername: isIP(host) ? undefined : host }, () => {
      const fault = findCertificateFault(socket, this.server);
      if (fault) {
        socket.destroy(fault);
      } else {
        socket.setNoDelay(true);
        onReady();
      }
    });
    this.socket = socket;
    return socket;
  }
}

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || /^(::ffff:)?127(\.\d{1,3}){3}$/.test(host);
}

function findCertificateFault(socket: TLSSocket, server: Server): RulieError | undefined {
  const fingerprint = socket.getPeerCertificate().fingerprint256;
  if (server.fingerprint ? fingerprint === server.fingerprint : socket.authorized) {
    return undefined;
  }
  const reason = server.fingerprint
    ? 'is not the one that you confirmed'
    : `cannot be trusted (${wordCertificateFault(String(socket.authorizationError))})`;
  const message = `The certificate of ${server.host} ${reason}. Its SHA-256 fingerprint is ${fingerprint}.`;
  return new RulieError('CERTIFICATE_UNTRUSTED', message, { fingerprint });
}

function wordCertificateFault(code: string): string {
  const words: Record<string, string> = {
    DEPTH_ZERO_SELF_SIGNED_CERT: 'it is self-signed',
    CERT_HAS_EXPIRED: 'it has expired',
    CERT_NOT_YET_VALID: 'it is not valid yet',
    ERR_TLS_CERT_ALTNAME_INVALID: 'it is for another name',
  };
  return words[code] ?? 'no known authority signed it';
}

function unencrypted({ host }: Server): RulieError {
  return new RulieError(
    'INSECURE_CONNECTION',
    `Security "none" would send your password to ${host} unencrypted. It is for loopback only.`,
  );
}
