import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * A proxy that speaks HTTP CONNECT and SOCKS5, and leads each "host:port" in `routes` to a port on
 * loopback. It holds its own answer back until the server's greeting, so that both come in one read.
 */
export class TestProxy {
  targets = [];

  static async start(routes, credentials) {
    const proxy = Object.assign(new TestProxy(), { routes, credentials });
    const server = createServer((client) => proxy.serve(client).catch(() => client.destroy()));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    proxy.address = `127.0.0.1:${server.address().port}`;
    onTestFinished(() => void server.close());
    return proxy;
  }

  async serve(client) {
    client.on('error', () => {});
    const [first] = await once(client, 'data');
    const { target, yes, no } = await (first[0] === 5
      ? this.socks(client)
      : this.http(client, `${first}`));
    this.targets.push(target);
    if (!this.routes[target]) {
      client.end(no);
      return;
    }
    const server = createConnection(this.routes[target], '127.0.0.1').on('error', () => {});
    const [greeting] = target.endsWith(':143') ? await once(server, 'data') : [Buffer.alloc(0)];
    client.write(Buffer.concat([Buffer.from(yes), greeting]));
    client
      .on('close', () => server.destroy())
      .pipe(server)
      .pipe(client);
  }

  http(client, request) {
    const given = /^proxy-authorization: Basic (\S+)/im.exec(request)?.[1] ?? '';
    if (this.credentials && `${Buffer.from(given, 'base64')}` !== this.credentials) {
      client.write('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
      throw new Error('Refused');
    }
    const [, target] = /^CONNECT (\S+)/.exec(request);
    return { target, yes: 'HTTP/1.1 200 OK\r\n\r\n', no: 'HTTP/1.1 403 Forbidden\r\n\r\n' };
  }

  async socks(client) {
    async function exchange(...bytes) {
      client.write(Buffer.from(bytes));
      return (await once(client, 'data'))[0];
    }
    let request = await exchange(5, this.credentials ? 2 : 0);
    if (this.credentials) {
      const userEnd = 2 + request[1];
      const given = `${request.subarray(2, userEnd)}:${request.subarray(userEnd + 1)}`;
      request = await exchange(1, given === this.credentials ? 0 : 1);
    }
    const target = `${request.subarray(5, -2)}:${request.readUInt16BE(request.length - 2)}`;
    const answer = (code) => Buffer.from([5, code, 0, 1, 0, 0, 0, 0, 0, 0]);
    return { target, yes: answer(0), no: answer(2) };
  }
}
