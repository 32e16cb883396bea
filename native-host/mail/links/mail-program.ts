import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hasStarted, openUrl } from '../../system/open-url.ts';

/** Hands a mid: or message: link to a desktop client. Gives false when there is none to take it. */
export async function openInMailProgram(url: string): Promise<boolean> {
  // Thunderbird takes mid: on its command line even where it is not the system's handler for it.
  return (url.startsWith('mid:') && (await openInThunderbird(url))) || openUrl(url);
}

function openInThunderbird(url: string): Promise<boolean> {
  const child = spawn(findThunderbird(), [url], { detached: true, stdio: 'ignore' });
  child.unref();
  return hasStarted(child);
}

/** Only on Linux is it on the PATH. */
function findThunderbird(): string {
  const { env } = process;
  const onWindows = [env.ProgramFiles, env['ProgramFiles(x86)'], env.LOCALAPPDATA].flatMap(
    (folder) => (folder ? join(folder, 'Mozilla Thunderbird/thunderbird.exe') : []),
  );
  const onMacos = '/Applications/Thunderbird.app/Contents/MacOS/thunderbird';
  return [...onWindows, onMacos].find((path) => existsSync(path)) ?? 'thunderbird';
}
