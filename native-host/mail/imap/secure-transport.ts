import { isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls, type TLSSocket } from 'node:tls';
import type { ImapTransport, ImapTransportSocket } from 'imapflow';
import { RulieError } from '../../base/errors.ts';
import { isLoopback } from '../../base/host-reach.ts';
import {
  addSystemAuthorities,
  isUnknownIssuer,
  trustedAuthorities,
} from '../../system/network/authorities.ts';
import { connectBy, type Route, routeTo } from '../../system/network/route.ts';
import { connectDirectly, type Endpoint } from '../../system/network/tcp.ts';
import { phrase, type Words } from '../../words/words.ts';
import type { Server } from './login.ts';

/** For a handshake that only finds out the server's version. Nothing is sent after it. */
const ANY_TLS_VERSION: ConnectionOptions = { minVersion: 'TLSv1', ciphers: 'DEFAULT:@SECLEVEL=0' };

/**
 * The sockets of one connection. The IMAP client hears of one only after it has passed the checks
 * here, so nothing is ever sent to a server that failed them.
 */
export class SecureTransport implements ImapTransport {
  private socket: Socket | undefined;
  private readonly ending = new AbortController();
  private authorities = trustedAuthorities();
  private handshake: 'none' | 'started' | 'unknownIssuer' | 'done' = 'none';
  /** The fault of a failed handshake, while a second one finds out whether old TLS is the cause. */
  private diagnosed: unknown;
  private route: Route | undefined;

  constructor(private readonly server: Server) {
    if (server.security === 'none' && !isLoopback(server.host)) {
      throw unencrypted(server);
    }
  }

  /** Rises for as long as the server is sending, also within one long reply. */
  get bytesRead(): number {
    return this.socket?.bytesRead ?? 0;
  }

  /** Opens the TCP connection that `connect` then takes. */
  async open(): Promise<void> {
    const { signal } = this.ending;
    this.handshake = 'none';
    const { host, port, security } = this.server;
    const target = { host, port };
    this.socket = await (security === 'none'
      ? connectDirectly(target, signal)
      : connectBy(await this.chooseRoute(target), target, signal));
    // "localhost" is only a name, and a resolver may send it elsewhere.
    if (security === 'none' && !isLoopback(this.socket.remoteAddress ?? '')) {
      throw unencrypted(this.server);
    }
  }

  /** Gives true when a connection that failed in its handshake is worth another try. */
  async prepareRetry(error: unknown): Promise<boolean> {
    if (this.ending.signal.aborted || this.diagnosed) {
      return false;
    }
    if (this.handshake === 'unknownIssuer' && (await addSystemAuthorities(this.authorities))) {
      this.authorities = trustedAuthorities();
      return true;
    }
    // A firewall may accept a connection, and cut it once the handshake names the server.
    if (this.handshake === 'started' && this.route?.mayGoDirect && this.route.proxies.length > 0) {
      this.route = { ...this.route, mayGoDirect: false };
      return true;
    }
    // A server with no TLS version in common may hang up without saying so.
    this.diagnosed = this.handshake === 'started' ? error : undefined;
    return this.handshake === 'started';
  }

  close(): void {
    this.ending.abort();
  }

  connect(_options: unknown, onReady: () => void): Socket {
    const socket = this.socket as Socket;
    if (this.server.security === 'tls') {
      return this.startTls(socket, onReady);
    }
    queueMicrotask(onReady);
    return socket;
  }

  upgrade(plain: ImapTransportSocket, _options: unknown, onReady: () => void): Socket {
    return this.startTls(plain, onReady);
  }

  private async chooseRoute(target: Endpoint): Promise<Route> {
    this.route ??= await routeTo(target);
    return this.route;
  }

  private startTls(plain: ImapTransportSocket, onReady: () => void): TLSSocket {
    const { host } = this.server;
    const options: ConnectionOptions = {
      host,
      socket: plain,
      servername: isIP(host) ? undefined : host,
      // Node's own refusal would not hand over the certificate, whose fingerprint the user needs.
      rejectUnauthorized: false,
      ...(this.diagnosed ? ANY_TLS_VERSION : { secureContext: this.authorities }),
    };
    this.handshake = 'started';
    const socket = connectTls(options, () => {
      const fault = this.findFault(socket);
      const isUnknown =
        fault && !this.server.fingerprint && isUnknownIssuer(socket.authorizationError);
      this.handshake = isUnknown ? 'unknownIssuer' : 'done';
      if (fault) {
        socket.destroy(fault);
      } else {
        onReady();
      }
    });
    this.socket = socket;
    return socket;
  }

  private findFault(socket: TLSSocket): Error | undefined {
    if (!this.diagnosed) {
      return findCertificateFault(socket, this.server);
    }
    const isOld = ['TLSv1', 'TLSv1.1'].includes(socket.getProtocol() ?? '');
    return isOld ? onlyOldTls(this.server) : (this.diagnosed as Error);
  }
}

function onlyOldTls({ host, port }: Server): RulieError {
  return new RulieError('INSECURE_CONNECTION', phrase('error_oldTls', `${host}:${port}`), {
    remedy: phrase('remedy_oldTls'),
  });
}

function findCertificateFault(socket: TLSSocket, server: Server): RulieError | undefined {
  const fingerprint = socket.getPeerCertificate().fingerprint256;
  if (server.fingerprint ? fingerprint === server.fingerprint : socket.authorized) {
    return undefined;
  }
  const message = server.fingerprint
    ? phrase('error_otherCertificate', server.host, fingerprint)
    : phrase(
        'error_certificate',
        server.host,
        wordCertificateFault(String(socket.authorizationError)),
        fingerprint,
      );
  return new RulieError('CERTIFICATE_UNTRUSTED', message, { fingerprint });
}

function wordCertificateFault(code: string): Words {
  const words: Record<string, Words> = {
    DEPTH_ZERO_SELF_SIGNED_CERT: phrase('certificate_selfSigned'),
    CERT_HAS_EXPIRED: phrase('certificate_expired'),
    CERT_NOT_YET_VALID: phrase('certificate_notYetValid'),
    ERR_TLS_CERT_ALTNAME_INVALID: phrase('certificate_otherName'),
  };
  return words[code] ?? phrase('certificate_unknownIssuer');
}

function unencrypted({ host }: Server): RulieError {
  return new RulieError('INSECURE_CONNECTION', phrase('error_unencrypted', host));
}
