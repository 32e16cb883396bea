import type { ImapFlow } from 'imapflow';
import type { formatMessageResponse } from 'imapflow/lib/tools.js';
import { isRefusal } from './refusal.ts';

export type Untagged = Parameters<typeof formatMessageResponse>[0];
export type UntaggedHandler = (response: Untagged) => unknown;

/** The part of imapflow below its public API; package.json pins the version for this reason. */
interface Internals {
  preCheck?: false | (() => Promise<void>);
  exec(
    command: string,
    attributes: unknown[],
    options: { untagged: Record<string, UntaggedHandler> },
  ): Promise<{ next(): void }>;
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
  const internals = client as unknown as Internals;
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
