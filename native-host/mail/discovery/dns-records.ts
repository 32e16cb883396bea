import dns from 'node:dns';
import { type FoundServer, foundServerSchema } from '../../api/account.ts';

/** What a domain's DNS says of its mail. A look-up that fails or is cut short finds nothing. */
export class DnsRecords {
  private readonly resolver = new dns.promises.Resolver({ timeout: 1500, tries: 2 });

  constructor(
    private readonly domain: string,
    signal: AbortSignal,
  ) {
    this.resolver.setServers(dns.getServers());
    signal.addEventListener('abort', () => this.resolver.cancel());
  }

  /** The name of the preferred mail exchanger. */
  async exchanger(): Promise<string | undefined> {
    const records = await this.resolver.resolveMx(this.domain).catch(() => []);
    return records.toSorted((a, b) => a.priority - b.priority)[0]?.exchange.toLowerCase();
  }

  /** By RFC 6186, where a target of "." means that there is no such service. */
  async imapServer(user: string): Promise<FoundServer | undefined> {
    const find = async (service: string, security: string): Promise<FoundServer[]> => {
      const records = await this.resolver
        .resolveSrv(`${service}._tcp.${this.domain}`)
        .catch(() => []);
      return records
        .filter(({ name }) => name !== '.')
        .toSorted((a, b) => a.priority - b.priority || b.weight - a.weight)
        .map(({ name, port }) => foundServerSchema.safeParse({ host: name, port, security, user }))
        .flatMap(({ data }) => data ?? []);
    };
    return (await Promise.all([find('_imaps', 'tls'), find('_imap', 'starttls')])).flat()[0];
  }
}
