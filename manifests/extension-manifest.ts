import { VERSION } from '../native-host/api/protocol.ts';
import { PAGE_PATH } from '../native-host/api/routes.ts';
import { CHROME_KEY, type Family, FIREFOX_ID } from './identity.ts';
import { firefoxUpdateUrl, PUBLISHER } from './publisher.ts';

const PERMISSIONS = ['nativeMessaging', 'notifications', 'storage', 'alarms'];
export const ICON_SIZES = [16, 32, 48, 128];

const BACKGROUND = 'extension/background/index.ts';
const ICONS = Object.fromEntries(ICON_SIZES.map((size) => [size, `icons/${size}.png`]));

const OF_FAMILY: Record<Family, object> = {
  chrome: {
    key: CHROME_KEY,
    permissions: [...PERMISSIONS, 'offscreen', 'clipboardWrite'],
    minimum_chrome_version: '123',
    background: { service_worker: BACKGROUND, type: 'module' },
  },
  firefox: {
    background: { scripts: [BACKGROUND], type: 'module' },
    browser_specific_settings: {
      gecko: {
        id: FIREFOX_ID,
        strict_min_version: '140.0',
        update_url: firefoxUpdateUrl(PUBLISHER),
        // Mozilla counts what is passed to a native host, although it stays on the machine.
        data_collection_permissions: { required: ['authenticationInfo', 'personalCommunications'] },
      },
    },
  },
};

export function extensionManifest(family: Family): object {
  return {
    manifest_version: 3,
    name: 'Rulie',
    description: '__MSG_extensionDescription__',
    default_locale: 'en',
    version: VERSION,
    homepage_url: PUBLISHER.repository || undefined,
    icons: ICONS,
    action: { default_popup: 'extension/popup/index.html', default_icon: ICONS },
    commands: { _execute_action: { suggested_key: { default: 'Alt+Shift+M' } } },
    options_ui: { page: PAGE_PATH, open_in_tab: true },
    permissions: PERMISSIONS,
    ...OF_FAMILY[family],
  };
}
