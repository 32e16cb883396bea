import { setTimeout as delay } from 'node:timers/promises';
import type { HostMessage } from '../../api/protocol.ts';
import type { Problem } from '../../base/errors.ts';
import { openLog } from '../../system/log.ts';
import type { Engine, OnMessage } from '../../transport/channel.ts';
import { EngineLink } from '../../transport/engine-link.ts';

/** Chrome kills a host two seconds after closing its input. */
const SETTLES_WITHIN_MS = 1500;

export interface LinkListener {
  folder: string;
  onMessage: OnMessage;
  onFault?(problem: Problem): void;
  onEnd?(): void;
  /** An upgrade or removal has ended the link. With none given, the process ends. */
  onRetired?(): void;
}

/** Links this process to the one engine, which it may come to run, until it is told to end. */
export function stayLinked({ folder, onMessage, onFault, onEnd, onRetired }: LinkListener): {
  link: EngineLink;
  end(): void;
} {
  let engine: Engine | undefined;
  const startEngine = async (): Promise<Engine> => {
    engine = await (await import('../../core/serve.ts')).startEngine(folder);
    return engine;
  };
  const link = new EngineLink({ folder, startEngine, onMessage: receive, onFault });
  const log = openLog(folder);

  function receive(message: HostMessage): void {
    if (!('event' in message) || message.event !== 'retiring') {
      onMessage(message);
      return;
    }
    void close().then(onRetired ?? end);
  }

  /** Never at once, so that an engine in this process can still tell its other clients. */
  async function close(): Promise<void> {
    await Promise.race([engine?.settled(), delay(SETTLES_WITHIN_MS, undefined, { ref: false })]);
    link.close();
  }

  function end(): void {
    void close()
      .then(onEnd)
      .finally(() => process.stdout.write('', () => process.exit()));
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, end);
  }
  // Node would print the error, which may quote a mail, and end the watching of every account.
  process.on('uncaughtException', (error) => log('unexpected fault', error));
  return { link, end };
}
