import browser, { type Runtime } from 'webextension-polyfill';
import type { Method } from '../../native-host/api/methods.ts';
import type { Outcome, Request } from '../../native-host/api/protocol.ts';
import { ROUTES } from '../../native-host/api/routes.ts';
import { problemOf } from '../../native-host/base/errors.ts';
import type { BackgroundToPage, PageToBackground } from '../messages.ts';
import type { HostPort } from './host-port.ts';
import { openTarget } from './tabs.ts';

/** The open popup and full pages. Each reaches the host through the background's one port. */
export class PagePorts {
  private readonly ports = new Set<Runtime.Port>();

  constructor(private readonly host: HostPort) {}

  accept(port: Runtime.Port): void {
    if (!isOwnPage(port.sender)) {
      port.disconnect();
      return;
    }
    this.ports.add(port);
    port.onDisconnect.addListener(() => this.ports.delete(port));
    port.onMessage.addListener((message) => this.receive(port, message as PageToBackground));
    this.post(port, { link: this.host.link });
    this.host.retryNow();
  }

  broadcast(message: BackgroundToPage): void {
    for (const port of this.ports) {
      this.post(port, message);
    }
  }

  private async receive(port: Runtime.Port, message: PageToBackground): Promise<void> {
    if ('retry' in message) {
      this.host.retryNow();
    } else if ('open' in message) {
      await openTarget(message.open);
    } else if ('openMail' in message) {
      const id = message.openMail;
      const fallback = { route: ROUTES.mail(id) };
      await openTarget(await this.host.call('mail.open', { id }).catch(() => fallback));
    } else {
      this.post(port, { id: message.id, ...(await this.relay(message)) });
    }
  }

  private async relay({ method, params }: Request): Promise<Outcome> {
    try {
      return { result: await this.host.call(method as Method, params as never) };
    } catch (error) {
      return { error: problemOf(error) };
    }
  }

  private post(port: Runtime.Port, message: BackgroundToPage): void {
    try {
      port.postMessage(message);
    } catch {
      this.ports.delete(port);
    }
  }
}

function isOwnPage(sender: Runtime.MessageSender | undefined): boolean {
  const isOwnOrigin = sender?.url?.startsWith(browser.runtime.getURL('')) ?? false;
  return sender?.id === browser.runtime.id && isOwnOrigin;
}
