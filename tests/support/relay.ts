import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Stands between Rulie and a server on plain IMAP, to watch and to misbehave. `onCommand` and
 * `onReply` get each line with its link, and give the text to pass on: nothing for the line as it
 * is, '' to swallow it. A reply's literals are part of its line.
 */
export class Relay {
  links = new Set();
  commands = [];
  connections = 0;
  mostAtOnce = 0;
  bytesFromServer = 0;
  isRefusing = false;
  onCommand;
  onReply;

  static async start(port, hooks = {}) {
    const relay = Object.assign(new Relay(), hooks);
    const server = createServer({ noDelay: true }, (client) => relay.accept(client, port));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    relay.port = server.address().port;
    onTestFinished(() => {
      server.close();
      relay.cut();
    });
    return relay;
  }

  count(pattern) {
    return this.commands.filter((command) => pattern.test(command)).length;
  }

  get idlers() {
    return [...this.links].filter((link) => link.isIdling && !link.isSilent).length;
  }

  cut() {
    for (const link of this.links) {
      link.cut();
    }
  }

  /** The open links stay open, but nothing passes any more. New ones work. */
  silence() {
    for (const link of this.links) {
      link.isSilent = true;
    }
  }

  accept(client, port) {
    this.connections += 1;
    client.on('error', () => {});
    if (this.isRefusing) {
      client.resetAndDestroy();
      return;
    }
    const server = createConnection({ port, host: '127.0.0.1', noDelay: true });
    const link = {
      say: (text) => client.write(text, 'latin1'),
      cut: () => (client.destroyed ? server.destroy() : client.resetAndDestroy()),
    };
    this.links.add(link);
    server.on('error', () => {});
    server.on('close', () => link.isSilent || client.end());
    server.on('data', (chunk) => {
      this.bytesFromServer += chunk.length;
    });
    for (const event of ['end', 'close']) {
      client.on(event, () => {
        this.links.delete(link);
        server.destroy();
      });
    }
    pipeLines(client, server, link, false, (line) => {
      // Not counted on accepting: a busy relay may hear of a new link before an old one's end.
      this.mostAtOnce = Math.max(this.mostAtOnce, this.links.size);
      this.commands.push(line.trim());
      link.lastCommand = line;
      link.isIdling = false;
      return this.onCommand?.(line, link);
    });
    pipeLines(server, client, link, true, (line) => {
      link.isIdling ||= line.startsWith('+') && / IDLE/.test(link.lastCommand);
      return this.onReply?.(line, link);
    });
  }
}

function pipeLines(from, to, link, hasLiterals, alter) {
  let buffered = '';
  let queue = Promise.resolve();
  from.on('data', (chunk) => {
    buffered += chunk.toString('latin1');
    for (let end = lineEnd(buffered, hasLiterals); end > 0; end = lineEnd(buffered, hasLiterals)) {
      const line = buffered.slice(0, end);
      buffered = buffered.slice(end);
      queue = queue.then(async () => {
        const text = link.isSilent ? '' : ((await alter(line)) ?? line);
        if (text && to.writable) {
          to.write(text, 'latin1');
        }
      });
    }
  });
}

function lineEnd(text, hasLiterals) {
  let start = 0;
  for (;;) {
    const end = text.indexOf('\r\n', start);
    const literal = hasLiterals && /\{(\d+)\}$/.exec(text.slice(Math.max(start, end - 14), end));
    if (end < 0 || !literal) {
      return end < 0 ? 0 : end + 2;
    }
    start = end + 2 + Number(literal[1]);
  }
}

export const tagOf = (line) => line.split(' ')[0];

/** An `onCommand` that answers the commands that fit the pattern itself, with "NO ..." or the like. */
export function refuse(pattern, answer) {
  return (line, link) => {
    if (pattern.test(line)) {
      link.say(`${tagOf(line)} ${answer}\r\n`);
      return '';
    }
  };
}

/** An `onCommand` that cuts the link at the commands that fit the pattern. */
export function hangUpOn(pattern) {
  return (line, link) => {
    if (pattern.test(line)) {
      link.cut();
      return '';
    }
  };
}

export const SIGN_IN = /^\w+ (AUTHENTICATE|LOGIN) /;

/** Like `without`, for a server that then also names no new UIDs. */
export function lacking(...names) {
  const hide = without('NOTHING', ...names);
  return (line) => hide(names.includes('UIDPLUS') ? line.replace(/\[COPYUID .*?\] /, '') : line);
}

/** An `onReply` for a server without these capabilities. */
export function without(...names) {
  const pattern = new RegExp(` (${names.join('|')})(?=[ \\]\\r])`, 'g');
  return (line) => (line.includes('CAPABILITY') ? line.replace(pattern, '') : line);
}
