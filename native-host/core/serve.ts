import { Database } from '../store/database.ts';
import type { Engine } from '../transport/channel.ts';
import { openConversation } from './api/conversation.ts';
import { CoreController } from './core-controller.ts';

/** For the process that holds the engine lock. */
export async function startEngine(folder: string): Promise<Engine> {
  Database.verify(folder);
  const core = new CoreController(folder);
  try {
    await core.start();
  } catch (error) {
    core.stop();
    throw error;
  }
  return serve(core);
}

/** The same API for a command that finds no engine: it watches nothing and shows nothing. */
export function serveDataFolder(folder: string): Engine {
  return serve(new CoreController(folder));
}

function serve(core: CoreController): Engine {
  return {
    connect: (onMessage) => openConversation(core, onMessage),
    settled: () => core.settled(),
    stop: () => core.stop(),
  };
}
