import browser from 'webextension-polyfill';
import type { Notification } from '../../native-host/api/notification.ts';
import { rememberShown } from '../../native-host/api/shown-ids.ts';

/** What must be known of a shown notification, also after the background has restarted. */
type Shown = Pick<Notification, 'id' | 'actions' | 'canCopyCode'>;

export async function recallShown(id: string): Promise<Shown | undefined> {
  return (await readShown()).findLast((each) => each.id === id);
}

export async function noteShown({ id, actions, canCopyCode }: Shown): Promise<void> {
  await browser.storage.session.set({
    shown: rememberShown(await readShown(), { id, actions, canCopyCode }),
  });
}

async function readShown(): Promise<Shown[]> {
  const { shown = [] } = await browser.storage.session.get('shown');
  return shown as Shown[];
}
