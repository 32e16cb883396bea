import { listAll } from '../../../native-host/api/paging.ts';
import { call } from './host.ts';
import { live } from './live.ts';

export const accounts = live(['accounts'], () => listAll(call, 'accounts.list', {}));
export const rules = live(['rules'], () => listAll(call, 'rules.list', {}));
export const destinations = live(['destinations'], () => listAll(call, 'destinations.list', {}));
export const settings = live(['settings'], () => call('settings.get', {}));
export const status = live(['accounts', 'notifications', 'settings', 'destinations'], () =>
  call('status', {}),
);
export const autostart = live(['settings'], () => call('autostart.get', {}));
export const reminders = live(['reminders', 'settings', 'accounts'], () =>
  listAll(call, 'reminders.list', {}),
);
