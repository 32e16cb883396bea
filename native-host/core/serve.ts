import * as z from 'zod';
import { METHODS, type Method } from '../api/methods.ts';
import { type Outcome, replyIdOf } from '../api/protocol.ts';
import { displayLine } from '../base/display-text.ts';
import { problemOf, RulieError } from '../base/errors.ts';
import { parseOrRefuse } from '../base/validation.ts';
import type { Peer } from '../notifications/presenters/presenters.ts';
import { Database } from '../store/database.ts';
import type { Channel, Engine, OnMessage } from '../transport/channel.ts';
import { CoreController } from './core-controller.ts';
import { createHandlers, type Handlers, TOPICS_CHANGED } from './handlers.ts';

const requestSchema = z.object({
  id: z.union([z.number(), z.string().max(200)], 'must be a number or a short text'),
  method: z.string(),
  params: z.unknown().optional(),
});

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

function openConversation(core: CoreController, onMessage: OnMessage): Channel {
  const peer: Peer = { push: onMessage };
  const handlers = createHandlers(core, peer);
  core.changes.peers.add(peer);
  return {
    send(request) {
      void answer(core, handlers, request).then((outcome) =>
        onMessage({ id: replyIdOf(request), ...outcome }),
      );
    },
    close() {
      core.changes.peers.delete(peer);
      core.presenters.remove(peer);
    },
  };
}

async function answer(
  core: CoreController,
  handlers: Handlers,
  request: unknown,
): Promise<Outcome> {
  try {
    const { method, params } = parseRequest(request);
    const result = await (handlers[method] as (params: unknown) => unknown)(params);
    const topics = TOPICS_CHANGED[method];
    if (topics) {
      core.changed(...topics);
    }
    return { result: result ?? {} };
  } catch (error) {
    if (!(error instanceof RulieError)) {
      core.log('a request failed', error);
    }
    return { error: problemOf(error) };
  }
}

function parseRequest(request: unknown): { method: Method; params: unknown } {
  const code = 'BAD_REQUEST';
  const { method: name, params } = parseOrRefuse(requestSchema, request, {
    code,
    subject: 'Request',
  });
  if (!Object.hasOwn(METHODS, name)) {
    throw new RulieError('UNKNOWN_METHOD', `There is no method "${displayLine(name, 60)}".`);
  }
  const method = name as Method;
  const subject =
    { accounts: 'Account', signIn: 'Account', settings: 'Settings', destinations: 'Destination' }[
      name.split('.')[0] as string
    ] ?? name;
  return { method, params: parseOrRefuse(METHODS[method].params, params ?? {}, { code, subject }) };
}
