import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import open from 'open';

/** A program that has not failed by then is taken to be showing the mail. */
const FAILS_WITHIN_MS = 1500;

/** Hands a mid: or message: link to a desktop client. Gives false when there is none to take it. */
export async function openInMailProgram(url: string): Promise<boolean> {
  // Thunderbird takes mid: on its command line even where it is not the system's handler for it.
  if (url.startsWith('mid:') && (await starts(() => spawnDetached('thunderbird', url)))) {
    return true;
  }
  return starts(() => open(url));
}

function spawnDetached(program: string, argument: string): NodeJS.EventEmitter {
  const child = spawn(program, [argument], { detached: true, stdio: 'ignore' });
  child.unref();
  return child;
}

async function starts(
  start: () => NodeJS.EventEmitter | Promise<NodeJS.EventEmitter>,
): Promise<boolean> {
  try {
    const started = start();
    const child = started instanceof Promise ? await started : started;
    const [code] = await Promise.race([once(child, 'exit'), delay(FAILS_WITHIN_MS, [0])]);
    return code === 0;
  } catch {
    return false;
  }
}
