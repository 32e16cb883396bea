import type { Security } from './account.ts';

const SERVER = /^\s*(?:(imaps?):\/\/)?(\[[^\]]*\]|[^:/\s]+)(?::(\d{1,5}))?\/?\s*$/i;
const SECURITY_OF_PORT: Record<string, Security> = { 993: 'tls', 143: 'starttls' };

/** Takes a server as providers print it, such as imap.example.org:993. It holds only what was typed. */
export function splitServer(typed: string): { host: string; port?: number; security?: Security } {
  const [, scheme, host = typed, port] = SERVER.exec(typed) ?? [];
  const security = scheme?.toLowerCase() === 'imaps' ? 'tls' : SECURITY_OF_PORT[port ?? ''];
  return { host, ...(port && { port: Number(port) }), ...(security && { security }) };
}
