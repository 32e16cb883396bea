import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { RulieError } from '../../base/errors.ts';
import { decodeSavedText, UNICODE_OR_WESTERN } from '../../base/saved-text.ts';

export function canAsk(): boolean {
  return process.stdin.isTTY === true;
}

/** Asks on the terminal. With none, refuses and names the `flag` that gives the answer. */
export async function ask(
  question: string,
  flag: string,
  { isSecret } = { isSecret: false },
): Promise<string> {
  if (!canAsk()) {
    const message = `${question} is missing, and there is no terminal on which to ask.`;
    throw new RulieError('BAD_REQUEST', message, { remedy: `Give it with ${flag}.` });
  }
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const output = isSecret ? nowhere : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  const cancelled = new Promise<undefined>((resolve) =>
    terminal.once('close', () => resolve(undefined)),
  );
  if (isSecret) {
    process.stderr.write(`${question}: `);
  }
  const answer = await Promise.race([
    terminal.question(`${question}: `).catch(() => undefined),
    cancelled,
  ]);
  terminal.close();
  if (isSecret || answer === undefined) {
    process.stderr.write('\n');
  }
  if (answer === undefined) {
    throw new RulieError('BAD_REQUEST', 'Cancelled.', { remedy: 'Nothing was changed.' });
  }
  return isSecret ? answer : answer.trim();
}

/** With `isUsual`, Enter alone says yes. */
export async function confirm(question: string, { isUsual = false } = {}): Promise<boolean> {
  const yes = isUsual ? /^(y|yes|)$/i : /^(y|yes)$/i;
  return canAsk() && yes.test(await ask(`${question} ${isUsual ? '[Y/n]' : '[y/N]'}`, ''));
}

export function readPassword(isOnStdin: boolean | undefined): Promise<string> {
  return readSecret('Password', '--password-stdin', isOnStdin ?? false);
}

/** Only the line break at the end is dropped: spaces may be part of a secret. */
export async function readSecret(name: string, flag: string, isOnStdin: boolean): Promise<string> {
  if (!isOnStdin || canAsk()) {
    return ask(name, flag, { isSecret: true });
  }
  const { text } = await decodeSavedText(await buffer(process.stdin), UNICODE_OR_WESTERN);
  return text.replace(/[\r\n]+$/, '');
}
