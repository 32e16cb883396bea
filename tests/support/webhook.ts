import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { freePort } from './processes.ts';
import { scratchPath } from './scratch.ts';
import { until, witness } from './until.ts';

/** A receiver on loopback that keeps every request. */
export class Webhook {
  path = `/hook-${crypto.randomUUID()}`;
  requests = [];
  /** Gives a status, or a status and headers. With nothing, the response is left to it. */
  answer = () => 204;

  static async start({ certificate } = {}) {
    const webhook = new Webhook();
    const serve = (request, response) => webhook.serve(request, response);
    const read = (ending) => readFileSync(scratchPath(`${certificate}.${ending}`));
    webhook.server = certificate
      ? createTlsServer({ cert: read('pem'), key: read('key') }, serve)
      : createServer(serve);
    webhook.port = await freePort();
    webhook.url = `${certificate ? 'https' : 'http'}://127.0.0.1:${webhook.port}${webhook.path}`;
    await webhook.up();
    witness('webhook', () =>
      webhook.requests.slice(-10).map(({ method, status, json }) => [method, status, json.message]),
    );
    onTestFinished(() => webhook.down());
    return webhook;
  }

  up() {
    return once(this.server.listen(this.port, '127.0.0.1'), 'listening');
  }

  down() {
    this.server.close().closeAllConnections();
  }

  async serve(request, response) {
    const { method, url, headers } = request;
    const body = await text(request).catch(() => '');
    const kept = { method, url, headers, body, json: body && JSON.parse(body), at: Date.now() };
    this.requests.push(kept);
    const [status, more] = [this.answer(kept, response)].flat();
    kept.status = status;
    if (status) {
      response.writeHead(status, more).end();
    }
  }

  /** The bodies that it has answered with a success. */
  get taken() {
    return this.requests.filter(({ status }) => status < 300).map(({ json }) => json);
  }

  get subjects() {
    return this.taken.flatMap(({ mails }) => mails.map(({ subject }) => subject));
  }

  untilTaken(subject) {
    return until(() =>
      this.taken.find(({ mails }) => mails.some((mail) => mail.subject === subject)),
    );
  }
}

/** A `before` for a scene whose clock can be moved, and which has this destination. */
export const withDestination =
  ({ url, token = '' }, type = 'webhook', ...flags) =>
  ({ rulie }) => {
    rulie.setClock({});
    return rulie.json(
      ['destinations', 'add', 'phone', '--type', type, '--url-stdin', ...flags],
      `${url}\n${token}\n`,
    );
  };

export const toPhone = (after, more) => ({ alsoSend: [{ to: 'phone', after }], ...more });

/** What Activity says has become of the sends of the mail with this subject. */
export async function fatesOf(host, subject) {
  const activity = (await host.list('activity.list')).find(({ mail }) => mail.subject === subject);
  return activity?.sends.map(({ fate }) => fate) ?? [];
}

export const untilFates = (host, subject, ...fates) =>
  until(async () => `${await fatesOf(host, subject)}` === `${fates}`);

export const untilFailing = (host) =>
  until(async () =>
    (await host.list('destinations.list')).find(({ state }) => state === 'failing'),
  );
