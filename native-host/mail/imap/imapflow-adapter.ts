// All that Rulie uses of imapflow below its public API. package.json pins the version for this reason.
import type { ImapFlow, ListResponse } from 'imapflow';
import { type formatMessageResponse, getStatusCode, getTextValues } from 'imapflow/lib/tools.js';
import { isRefusal, type Refusal } from './refusal.ts';

export { parseStatusList } from 'imapflow/lib/commands/status-fields.js';
export { specialUse } from 'imapflow/lib/special-use.js';
export {
  decodePath,
  encodePath,
  formatMessageResponse,
  hasCapability,
  mergeFetchRows,
  normalizePath,
  packMessageRange,
} from 'imapflow/lib/tools.js';

export type Untagged = Parameters<typeof formatMessageResponse>[0];
export type UntaggedHandler = (response: Untagged) => unknown;

type Tagged = Parameters<typeof getStatusCode>[0] & { command: string; attributes: [] };

interface Internals {
  options: { auth: { loginMethod?: string } };
  folders: Map<string, object>;
  untaggedHandlers: Record<string, UntaggedHandler>;
  sectionHandlers: Record<string, () => void>;
  skipIdle?: boolean;
  preCheck?: false | (() => Promise<void>);
  authenticate(): Promise<unknown>;
  getUntaggedHandler(command: string, attributes: unknown): UntaggedHandler | undefined;
  settleRequest(request: unknown, response: Tagged, hasTrailingData: boolean): Promise<void>;
  throttleWait(delay: number): Promise<boolean>;
  run(command: 'LIST', reference: '', pattern: string, options: object): Promise<ListResponse[]>;
  exec(
    command: string,
    attributes: unknown[],
    options: { untagged: Record<string, UntaggedHandler> },
  ): Promise<{ next(): void }>;
}

export function internalsOf(client: ImapFlow): Internals {
  return client as unknown as Internals;
}

/** Reports every NO and BAD, also those that imapflow keeps from its caller. */
export function reportRefusals(client: ImapFlow, onRefusal: (refusal: Refusal) => void): void {
  const internals = internalsOf(client);
  const settleRequest = internals.settleRequest.bind(client);
  internals.settleRequest = (request, response, hasTrailingData) => {
    const responseStatus = response.command.toUpperCase();
    if (responseStatus === 'NO' || responseStatus === 'BAD') {
      const responseText = getTextValues(response.attributes).join(' ').trim();
      const serverResponseCode = getStatusCode(response) || undefined;
      onRefusal({ responseStatus, responseText, serverResponseCode });
    }
    return settleRequest(request, response, hasTrailingData);
  };
  // imapflow would sit out a back-off unseen, inside the command. Rulie does so between sessions.
  internals.throttleWait = async () => true;
}

export function atom(value: string): object {
  return { type: 'ATOM', value };
}

/** Ends IDLE and sends a command that imapflow lacks. Gives false when the server refuses it. */
export async function sendCommand(
  client: ImapFlow,
  command: string,
  attributes: unknown[],
  untagged: Record<string, UntaggedHandler> = {},
): Promise<boolean> {
  const internals = internalsOf(client);
  if (internals.preCheck) {
    await internals.preCheck();
  }
  try {
    (await internals.exec(command, attributes, { untagged })).next();
    return true;
  } catch (error) {
    if (!isRefusal(error)) {
      throw error;
    }
    return false;
  }
}
