import { HOST_NAME } from '../native-host/api/protocol.ts';
import { CHROME_ID, type Family, FIREFOX_ID } from './identity.ts';
import { PUBLISHER } from './publisher.ts';

/** Tells a browser what to start, and that only Rulie's extension may talk to it. */
export function hostManifest(family: Family, launcher: string): object {
  const chromeIds = [CHROME_ID, PUBLISHER.chromeStoreId].filter(Boolean);
  const allowed =
    family === 'chrome'
      ? { allowed_origins: chromeIds.map((id) => `chrome-extension://${id}/`) }
      : { allowed_extensions: [FIREFOX_ID] };
  return { name: HOST_NAME, description: 'Rulie', path: launcher, type: 'stdio', ...allowed };
}
