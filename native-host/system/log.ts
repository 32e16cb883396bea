import { appendFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RulieError } from '../base/errors.ts';
import { PRIVATE_FILE } from './data-folder.ts';

/** The log and its one predecessor each stay under this. */
export const LOG_BYTES = 256 * 1024;

/** Takes fixed words, ids and numbers only: never text from a mail, a server or the user. */
export type Log = (event: string, error?: unknown) => void;

export function openLog(folder: string): Log {
  const path = join(folder, 'rulie.log');
  return (event, error) => {
    const detail = error === undefined ? '' : `: ${describeWithoutMessage(error)}`;
    const line = `${new Date().toISOString()} [${process.pid}] ${event}${detail}\n`;
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (size + Buffer.byteLength(line) > LOG_BYTES) {
        renameSync(path, `${path}.1`);
      }
      appendFileSync(path, line, { mode: PRIVATE_FILE });
    } catch {
      // A full disk is reported by the database. A lost log line must stop nothing.
    }
  };
}

/** An error's message can quote a mail or a password; its code and stack frames cannot. */
function describeWithoutMessage(error: unknown): string {
  if (error instanceof RulieError) {
    return error.code;
  }
  if (!(error instanceof Error)) {
    return typeof error;
  }
  const headingLines = error.message.split('\n').length;
  const frames = error.stack?.split('\n').slice(headingLines, headingLines + 4) ?? [];
  const code = (error as NodeJS.ErrnoException).code ?? error.name;
  return [code, ...frames.map((frame) => frame.trim())].join(' ');
}
