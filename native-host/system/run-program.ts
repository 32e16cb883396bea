import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

/** Runs a program to its end, with no window. `code` is null if it could not start or was killed. */
export async function runProgram(
  program: string,
  args: string[],
  { input, ...options }: { input?: string; timeout?: number; env?: NodeJS.ProcessEnv } = {},
): Promise<{ code: number | null; stdout: string; stderr: string }> {
  try {
    const child = spawn(program, args, { ...options, windowsHide: true });
    const ending = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
    child.stdin.on('error', () => {}).end(input);
    const [[code], stdout, stderr] = await ending;
    return { code, stdout, stderr };
  } catch {
    return { code: null, stdout: '', stderr: '' };
  }
}
