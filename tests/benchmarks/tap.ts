import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection, createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { onTestFinished } from 'vitest';
import { scratchPath } from '../support/scratch.ts';
import { until } from '../support/until.ts';

/** Up to three notifications in five seconds show at once, so mails come more slowly than that. */
const MAIL_EVERY = 1800;

/** Passes bytes on unparsed, so as to slow nobody down, and notes their amount and timing. */
export class Tap {
  bytes = 0;
  lastByteAt = performance.now();
  idlers = new Set();
  /** When the client was told of new mail, and when it sent something after hearing something. */
  announcedAt;
  turnsAt = [];

  /** With `hasTls` the client speaks TLS, which ends here so that the server's EXISTS can be seen. */
  static async start(port, { latency = 0, hasTls = false } = {}) {
    const tap = new Tap();
    const [cert, key] = ['pem', 'key'].map((ending) =>
      readFileSync(scratchPath(`trusted.${ending}`)),
    );
    const create = hasTls ? createTlsServer : createServer;
    const server = create({ noDelay: true, cert, key }, (client) =>
      tap.join(client, port, latency),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    tap.port = server.address().port;
    onTestFinished(() => void server.close());
    return tap;
  }

  join(client, port, latency) {
    const server = createConnection({ port, host: '127.0.0.1', noDelay: true });
    let hasHeard = false;
    const pass = (from, to, note) => {
      from.on('error', () => {}).on('close', () => to.destroy());
      from.on('data', async (chunk) => {
        await (latency ? delay(latency) : undefined);
        this.bytes += chunk.length;
        this.lastByteAt = performance.now();
        note(chunk.toString('latin1', 0, 200));
        to.write(chunk);
      });
    };
    pass(client, server, () => {
      this.turnsAt.push(...(hasHeard ? [performance.now()] : []));
      this.idlers.delete(client);
      hasHeard = false;
    });
    pass(server, client, (text) => {
      hasHeard = true;
      this.announcedAt ??= /^\* \d+ EXISTS/m.test(text) ? performance.now() : undefined;
      if (/^\+ idling/m.test(text)) {
        this.idlers.add(client);
      }
    });
  }

  untilQuiet() {
    return until(
      () => this.idlers.size > 0 && performance.now() - this.lastByteAt > MAIL_EVERY,
      600_000,
    );
  }

  /** For mail that need not notify. */
  async pass(mail, mailbox) {
    this.announcedAt = undefined;
    mailbox.drop(mail);
    await until(() => this.announcedAt);
    await this.untilQuiet();
  }

  /** Delivers one mail to a client at rest, and measures what that costs. */
  async measureMail(mail, mailbox, desktop) {
    const [before, shown] = [this.bytes, desktop.notifications.length];
    this.announcedAt = undefined;
    mailbox.drop(mail);
    const { at } = await until(() => desktop.notifications[shown]);
    const { announcedAt } = this;
    await this.untilQuiet();
    const roundTrips = this.turnsAt.filter((time) => time > announcedAt && time < at).length;
    return { delay: at - announcedAt, traffic: (this.bytes - before) / 1024, roundTrips };
  }
}
