import { existsSync } from 'node:fs';
import { SECOND } from '../../../../base/durations.ts';
import { removeFile } from '../../../../system/files.ts';
import { readRegistryKey } from '../../../../system/registry.ts';
import { runProgram } from '../../../../system/run-program.ts';
import { ACTIVATOR_KEY, TOAST_APP_ID, toastShortcuts } from '../../../../system/snore-toast.ts';

/** Makes the Start-menu shortcut that toasts need, and gives its id. Gives nothing if it cannot. */
export async function provideToastShortcut(helper: string): Promise<string | undefined> {
  const { own } = toastShortcuts();
  try {
    // An upgrade moves the helper, which registers itself for clicks only with a new shortcut.
    const activator = readRegistryKey(`${ACTIVATOR_KEY}\\LocalServer32`);
    if (!existsSync(own) || !activator || !existsSync(activator)) {
      removeFile(own);
      const args = ['-install', 'Rulie.lnk', helper, TOAST_APP_ID];
      await runProgram(helper, args, { timeout: 10 * SECOND });
    }
  } catch {
    // The toast is then shown under the helper's own name.
  }
  return existsSync(own) ? TOAST_APP_ID : undefined;
}
