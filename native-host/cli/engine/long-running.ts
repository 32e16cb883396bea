import { setTimeout as delay } from 'node:timers/promises';
import type { HostMessage } from '../../api/protocol.ts';
import type { Problem } from '../../base/errors.ts';
import { openLog } from '../../system/log.ts';
import type { Engine, OnMessage } from '../../transport/channel.ts';
import { EngineLink } from '../../transport/engine-link.ts';
import { noteResumed, noteSuspended } from '../../transport/stopped-process.ts';
import { FaultNotice } from './fault-notice.ts';

/** Chrome kills a host two seconds after closing its input. */
const SETTLES_WITHIN_MS = 1500;

export interface LinkListener {
  folder: string;
  onMessage: OnMessage;
  onFault?(problem: Problem): void;
  /** For a process that has neither a page nor a terminal that anyone sees. */
  showsFaults?: boolean;
  onEnd?(): void;
  /** An upgrade or removal has ended the link. With none given, the process ends. */
  onRetired?(): void;
}

/** Links this process to the one engine, which it may come to run, until it is told to end. */
export function stayLinked(listener: LinkListener): { link: EngineLink; end(): void } {
  const { folder, onMessage, onFault, showsFaults, onEnd, onRetired } = listener;
  let engine: Engine | undefined;
  const startEngine = async (): Promise<Engine> => {
    engine = await (await import('../../core/serve.ts')).startEngine(folder);
    return engine;
  };
  const faultNotice = new FaultNotice(onMessage, showsFaults);
  const link = new EngineLink({
    folder,
    startEngine,
    onMessage: receive,
    onFault(problem) {
      faultNotice.onFault(problem);
      onFault?.(problem);
    },
    onRecovery: () => faultNotice.onRecovery(),
  });
  let isRetired = false;
  const log = openLog(folder);

  function receive(message: HostMessage): void {
    if (!('event' in message) || message.event !== 'retiring') {
      onMessage(message);
      return;
    }
    isRetired = true;
    void close().then(onRetired ?? end);
  }

  /** Waits before closing, so that an engine in this process can still tell its other clients. */
  async function close(): Promise<void> {
    await settled();
    link.close();
  }

  function settled(): Promise<unknown> {
    return Promise.race([engine?.settled(), delay(SETTLES_WITHIN_MS, undefined, { ref: false })]);
  }

  /** Ctrl-Z. A stopped process would keep the engine's lock, and silence every other. */
  async function suspend(): Promise<void> {
    let isWanted = true;
    process.once('SIGCONT', () => {
      isWanted = false;
    });
    await settled();
    if (!isWanted) {
      return;
    }
    link.suspend();
    try {
      noteSuspended(folder);
    } finally {
      // This returns once the process is continued.
      process.kill(process.pid, 'SIGSTOP');
      noteResumed(folder);
      if (!isRetired) {
        link.resume();
      }
    }
  }

  function end(): void {
    void close()
      .then(onEnd)
      .finally(() => process.stdout.write('', () => process.exit()));
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, end);
  }
  if (process.platform !== 'win32') {
    process.on('SIGTSTP', () => void suspend());
  }
  // Node would print the error, which may quote a mail, and end the watching of every account.
  process.on('uncaughtException', (error) => log('unexpected fault', error));
  return { link, end };
}
