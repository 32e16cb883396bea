import { startBrowser } from '../../../install/find-browsers.ts';
import { ClickOpener } from '../../notifications/channels/desk/desktop/click-opener.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { withApi } from '../engine/engine-access.ts';

/** Where it shows a local page, the process stays until that has been removed again. */
export function openNotification(id: string): Promise<void> {
  return withApi((call) =>
    new ClickOpener({ call, folder: findDataFolder(), startBrowser }).open(id),
  );
}
