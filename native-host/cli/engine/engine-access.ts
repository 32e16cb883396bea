import { ApiClient } from '../../api/client.ts';
import type { Status } from '../../api/methods.ts';
import type { Call } from '../../api/paging.ts';
import { type Problem, RulieError } from '../../base/errors.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import type { Channel, Engine } from '../../transport/channel.ts';
import { unresponsiveEngine } from '../../transport/stopped-process.ts';
import { printProblem } from '../output/print.ts';
import { type Access, joinEngine } from './join-engine.ts';

/** Gives a command the API: of the running engine, or else straight on the data folder. */
export async function withApi<Result>(
  use: (call: Call) => Promise<Result>,
  onFrozen: (problem: Problem) => void = printProblem,
): Promise<Result> {
  const folder = findDataFolder();
  const { engine: remote, frozenPid } = await joinEngine(folder);
  if (frozenPid) {
    onFrozen(unresponsiveEngine(frozenPid));
  }
  const { call, close } = remote ?? (await openDataFolder(folder));
  try {
    return await use(call);
  } finally {
    close();
    if (!remote) {
      await tellLateEngine(folder);
    }
  }
}

/** Makes a command's action of a function that needs the API for all of its run. */
export function apiAction<Args extends unknown[]>(
  run: (call: Call, ...args: Args) => Promise<void>,
): (...args: Args) => Promise<void> {
  return (...args) => withApi((call) => run(call, ...args));
}

/** Has a running engine end, with every process that could take its place, and waits until it has. */
export async function retireEngine(isMeant: (status: Status) => boolean): Promise<void> {
  const { engine, frozenPid } = await joinEngine(findDataFolder());
  if (frozenPid) {
    throw RulieError.from(unresponsiveEngine(frozenPid));
  }
  // The engine may end before it answers.
  const status = await engine?.call('status', {}).catch(() => undefined);
  if (status && isMeant(status)) {
    await engine?.call('retire', {}).catch(() => {});
    await engine?.lost;
  }
  engine?.close();
}

async function openDataFolder(folder: string): Promise<Access> {
  const { serveDataFolder } = await import('../../core/serve.ts');
  const engine: Engine = serveDataFolder(folder);
  const client = new ApiClient((request) => channel.send(request));
  const channel: Channel = engine.connect((message) => client.receive(message));
  return { call: client.call, close: () => engine.stop() };
}

/** An engine that started while the command ran, or that is frozen, has not seen what the command wrote. */
async function tellLateEngine(folder: string): Promise<void> {
  const { engine: late } = await joinEngine(folder, { id: 0, method: 'reload' });
  // Should this engine stop too, the next one reads everything as it starts.
  await late?.call('reload', {}).catch(() => {});
  late?.close();
}
