import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { escapeMarkup } from '../../base/display-text.ts';
import { type Locale, render } from '../../words/render.ts';
import { phrase, type Words } from '../../words/words.ts';

const STYLE =
  ':root{color-scheme:light dark;font:16px/1.5 system-ui,sans-serif}' +
  'body{max-width:30rem;margin:18vh auto;padding:0 1.5rem;overflow-wrap:anywhere}' +
  'h1{font-size:1.4rem;margin:0 0 .5rem}p{margin:0;opacity:.8}';

/** What the browser is shown when the sign-in is over, or where it is sent next. */
export type Ending = { heading: Words; text: Words } | { next: string };

/** The loopback address that the browser is sent back to after signing in. */
export class RedirectListener {
  port = 0;
  private readonly servers: Server[] = [];
  private expected: { state: string; resolve(answer: URLSearchParams): void } | undefined;
  private readonly waiting: ServerResponse[] = [];

  constructor(private readonly locale: Locale) {}

  async listen(): Promise<void> {
    this.port = await this.listenOn('127.0.0.1');
    // "localhost" may be tried as ::1 first. A machine without IPv6 falls back by itself.
    await this.listenOn('::1').catch(() => {});
  }

  answerWith(state: string): Promise<URLSearchParams> {
    return new Promise((resolve) => {
      this.expected = { state, resolve };
    });
  }

  finish(ending: Ending): void {
    for (const response of this.waiting.splice(0)) {
      respond(response, 200, ending, this.locale);
    }
    for (const server of this.servers) {
      server.close();
    }
  }

  private async listenOn(address: string): Promise<number> {
    const server = createServer((request, response) => this.onRequest(request, response));
    // A browser opens spare connections, which must not keep a finished command alive.
    server.on('connection', (socket) => socket.unref());
    await once(server.listen(this.port, address), 'listening');
    this.servers.push(server);
    return (server.address() as AddressInfo).port;
  }

  /** Any page can call this address. Without the state it can neither finish nor end the sign-in. */
  private onRequest(request: IncomingMessage, response: ServerResponse): void {
    const answer = new URLSearchParams(request.url?.split('?')[1]);
    if (this.expected && answer.get('state') === this.expected.state) {
      this.waiting.push(response);
      this.expected.resolve(answer);
      return;
    }
    const refusal = {
      heading: phrase('signIn_foreign'),
      text: phrase('signIn_foreignText'),
    };
    respond(response, 400, refusal, this.locale);
  }
}

function respond(response: ServerResponse, status: number, ending: Ending, locale: Locale): void {
  const headers = {
    connection: 'close',
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
  };
  if ('next' in ending) {
    response.writeHead(303, { ...headers, location: ending.next }).end();
    return;
  }
  response.writeHead(status, {
    ...headers,
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
  });
  const markup = (words: Words): string => escapeMarkup(render(words, locale));
  response.end(
    `<!doctype html><html lang="${locale.language}"><title>Rulie</title><style>${STYLE}</style>` +
      `<h1>${markup(ending.heading)}</h1><p>${markup(ending.text)}</p></html>`,
  );
}
