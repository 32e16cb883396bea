import type { Problem } from '../api/errors.ts';
import { openLog } from '../store/log.ts';
import type { OnMessage } from '../transport/channel.ts';
import { EngineLink } from '../transport/engine-link.ts';

export interface Stay {
  folder: string;
  onMessage: OnMessage;
  onFault?(problem: Problem): void;
  onEnd?(): void;
}

/** Links this process to the one engine, which it may come to run, until it is told to end. */
export function stayLinked({ folder, onMessage, onFault, onEnd }: Stay): {
  link: EngineLink;
  end(): void;
} {
  const startEngine = async () => (await import('../core/serve.ts')).startEngine(folder);
  const link = new EngineLink({ folder, startEngine, onMessage, onFault });
  const log = openLog(folder);

  function end(): void {
    try {
      onEnd?.();
      link.close();
    } finally {
      process.stdout.write('', () => process.exit());
    }
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, end);
  }
  // Node would print the error, which may quote a mail, and end the watching of every account.
  process.on('uncaughtException', (error) => log('unexpected fault', error));
  return { link, end };
}
