import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { RulieError } from '../base/errors.ts';

type Command = [program: string, ...args: string[]];

const X11_COPIERS: Command[] = [
  ['xclip', '-selection', 'clipboard'],
  ['xsel', '--clipboard', '--input'],
];

export function hasClipboard(): boolean {
  return findCopier() !== undefined;
}

/** The text goes by standard input, where other users cannot see it. */
export async function copyToClipboard(text: string): Promise<void> {
  const [program = '', ...args] = findCopier() ?? [];
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
  child.stdin.on('error', () => {}).end(text);
  const [status] = await once(child, 'exit').catch(() => []);
  if (status !== 0) {
    throw new RulieError('ACTION_FAILED', `${program} could not put the code on the clipboard.`, {
      remedy: 'Type the code from the notification, or open the mail.',
    });
  }
}

function findCopier(): Command | undefined {
  const { platform, env } = process;
  const onWayland: Command[] = env.WAYLAND_DISPLAY ? [['wl-copy']] : [];
  const onLinux = [...onWayland, ...(env.DISPLAY ? X11_COPIERS : [])];
  const ofPlatform: Record<string, Command[]> = { darwin: [['pbcopy']], win32: [['clip.exe']] };
  const folders = (env.PATH ?? '').split(delimiter);
  return (ofPlatform[platform] ?? onLinux).find(([program]) =>
    folders.some((folder) => existsSync(join(folder, program))),
  );
}
