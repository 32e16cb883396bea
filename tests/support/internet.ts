import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import dnsPacket from 'dns-packet';
import { onTestFinished } from 'vitest';
import { scratchPath } from './scratch.ts';

const NO_SUCH_NAME = 3;

/** A web server and a DNS resolver on loopback, standing in for all of the internet. */
export class Internet {
  /** "host/path" to a function of the request that gives a Response, or never does. */
  pages = new Map();
  records = [];
  requests = [];
  isDnsSilent = false;

  static async start() {
    const internet = new Internet();
    internet.web = createServer((request, response) => internet.serve(request, response));
    internet.dns = createSocket('udp4', (packet, peer) => internet.resolve(packet, peer));
    await once(internet.web.listen(0, '127.0.0.1'), 'listening');
    await once(internet.dns.bind(0, '127.0.0.1'), 'listening');
    internet.origin = `http://127.0.0.1:${internet.web.address().port}`;
    internet.env = {
      NODE_OPTIONS: `--import=${new URL('redirected-internet.mjs', import.meta.url)}`,
      TEST_WEB: internet.origin,
      TEST_DNS: `127.0.0.1:${internet.dns.address().port}`,
    };
    return internet;
  }

  /** The same pages over real TLS, for the names in that certificate. Gives the port. */
  async serveTls(certificate = 'trusted') {
    const [cert, key] = ['pem', 'key'].map((ending) =>
      readFileSync(scratchPath(`${certificate}.${ending}`)),
    );
    const server = createTlsServer({ cert, key }, (request, response) => {
      request.url = `/${request.headers.host.replace(/:\d+$/, '')}${request.url}`;
      return this.serve(request, response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return server.address().port;
  }

  async serve(request, response) {
    const url = new URL(request.url, this.origin);
    const form = new URLSearchParams(await text(request));
    const asked = { url, form, headers: request.headers };
    this.requests.push(request.url.slice(1));
    const page = this.pages.get(url.pathname.slice(1));
    const answer = page ? await page(asked) : new Response('', { status: 404 });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  }

  resolve(packet, peer) {
    const { id, questions } = dnsPacket.decode(packet);
    const [{ name, type }] = questions;
    const answers = this.records.filter((record) => record.name === name && record.type === type);
    const flags = dnsPacket.RECURSION_AVAILABLE | (answers.length > 0 ? 0 : NO_SUCH_NAME);
    if (!this.isDnsSilent) {
      const reply = dnsPacket.encode({ type: 'response', id, flags, questions, answers });
      this.dns.send(reply, peer.port, peer.address);
    }
  }

  stop() {
    this.web.close().closeAllConnections();
    this.dns.close();
  }
}
