import * as z from 'zod';
import type { Method } from '../../api/methods.ts';
import { PARAMS } from '../../api/params.ts';
import { type Outcome, replyIdOf } from '../../api/protocol.ts';
import { displayLine } from '../../base/display-text.ts';
import { problemOf, RulieError } from '../../base/errors.ts';
import { parseOrRefuse } from '../../base/validation.ts';
import type { Peer } from '../../notifications/channels/desk/presenters.ts';
import type { Channel, OnMessage } from '../../transport/channel.ts';
import { createHandlers, type Handlers, TOPICS_CHANGED } from './handlers.ts';
import type { Services } from './services.ts';

const requestSchema = z.object({
  id: z.union([z.number(), z.string().max(200)], 'must be a number or a short text'),
  method: z.string(),
  params: z.unknown().optional(),
});

/** One client's requests and events. */
export function openConversation(core: Services, onMessage: OnMessage): Channel {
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
      if (core.notifications.desk.presenters.remove(peer)?.kind === 'desktop') {
        core.changes.announce('settings');
      }
    },
  };
}

async function answer(core: Services, handlers: Handlers, request: unknown): Promise<Outcome> {
  try {
    core.checkClock();
    const { method, params } = parseRequest(request);
    const result = await (handlers[method] as (params: unknown) => unknown)(params);
    const topics = TOPICS_CHANGED[method];
    if (topics) {
      core.changed(...topics);
      core.checkpoint();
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
  if (!Object.hasOwn(PARAMS, name)) {
    throw new RulieError('UNKNOWN_METHOD', `There is no method "${displayLine(name, 60)}".`);
  }
  const method = name as Method;
  const subject =
    { accounts: 'Account', signIn: 'Account', settings: 'Settings', destinations: 'Destination' }[
      name.split('.')[0] as string
    ] ?? name;
  return { method, params: parseOrRefuse(PARAMS[method], params ?? {}, { code, subject }) };
}
