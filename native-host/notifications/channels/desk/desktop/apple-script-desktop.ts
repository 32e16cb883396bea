import type { Notification } from '../../../../api/notification.ts';
import { runProgram } from '../../../../system/run-program.ts';
import type { Desktop } from './desktop.ts';

/** The text goes in as data, never as part of the script. */
const SCRIPT = `
  const app = Application.currentApplication();
  app.includeStandardAdditions = true;
  const { title, message } = JSON.parse($.NSProcessInfo.processInfo.environment.js.RULIE_SHOW.js);
  app.displayNotification(message, { withTitle: title });`;

/** The last resort on macOS. It reports no clicks, and macOS answers one by opening Script Editor. */
export const appleScriptDesktop: Desktop = {
  async show({ title, message }: Notification) {
    const env = { ...process.env, RULIE_SHOW: JSON.stringify({ title, message }) };
    const args = ['-l', 'JavaScript', '-e', SCRIPT];
    return (await runProgram('osascript', args, { env, timeout: 8000 })).code === 0;
  },
};
