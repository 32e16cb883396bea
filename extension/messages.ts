import type { Opening } from '../native-host/api/notification.ts';
import type { HostMessage, Request } from '../native-host/api/protocol.ts';
import type { Problem } from '../native-host/base/errors.ts';

/** The state of the background's connection to the host. */
export type HostLink =
  | { state: 'connecting' }
  | { state: 'ready'; isHostNewer: boolean }
  | { state: 'missing' | 'outdated' | 'failed'; problem: Problem };

/** Tabs are opened by the background, since the popup closes as soon as one appears. */
export type PageToBackground = Request | { openMail: string } | { open: Opening } | { retry: true };

export type BackgroundToPage = HostMessage | { link: HostLink };
