import { HOST_NAME } from '../native-host/api/protocol.ts';
import { CHROME_ID, type Family, FIREFOX_ID } from './identity.ts';

/** Tells a browser what to start, and that only Rulie's extension may talk to it. */
export function hostManifest(family: Family, launcher: string): object {
  const allowed =
    family === 'chrome'
      ? { allowed_origins: [`chrome-extension://${CHROME_ID}/`] }
      : { allowed_extensions: [FIREFOX_ID] };
  return { name: HOST_NAME, description: 'Rulie', path: launcher, type: 'stdio', ...allowed };
}
