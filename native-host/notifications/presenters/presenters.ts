import type { HostEvent } from '../../api/events.ts';
import type { PresenterInfo } from '../../api/methods.ts';
import type { Notification } from '../../api/notification.ts';
import { SECOND } from '../../base/durations.ts';
import type { Presenter, Showing } from './presenter.ts';

const CONFIRM_WITHIN = 10 * SECOND;

/** A connected client. */
export interface Peer {
  push(event: HostEvent): void;
}

/** The clients that can show notifications: the browser last used first, the desktop last. */
export class Presenters implements Presenter {
  private readonly registered = new Map<Peer, PresenterInfo>();
  private awaited: { peer: Peer; id: string; settle(showing: Showing): void } | undefined;

  get isReady(): boolean {
    return this.registered.size > 0;
  }

  get names(): string[] {
    return this.inOrder().map(([, info]) => (info.kind === 'browser' ? info.name : info.kind));
  }

  register(peer: Peer, info: PresenterInfo): void {
    this.registered.set(peer, info);
  }

  remove(peer: Peer): void {
    this.registered.delete(peer);
    if (this.awaited?.peer === peer) {
      this.awaited.settle('unknown');
    }
  }

  /** Gives false when nobody was waiting for this answer. */
  confirm(peer: Peer, id: string, isShown: boolean): boolean {
    const isAwaited = this.awaited?.id === id && (isShown || this.awaited.peer === peer);
    if (isAwaited) {
      this.awaited?.settle(isShown ? 'shown' : 'refused');
    }
    return isAwaited;
  }

  async show(notification: Notification): Promise<Showing> {
    let outcome: Showing = 'refused';
    for (const [peer] of this.inOrder()) {
      const showing = this.registered.has(peer) ? await this.ask(peer, notification) : 'refused';
      if (showing === 'shown') {
        return showing;
      }
      outcome = showing === 'unknown' ? showing : outcome;
    }
    return outcome;
  }

  withdraw(id: string): void {
    for (const peer of this.registered.keys()) {
      peer.push({ event: 'notification.withdraw', data: { id } });
    }
  }

  /** Gives false when no browser is connected. */
  openPage(route: string): boolean {
    const [peer] = this.inOrder().find(([, { kind }]) => kind === 'browser') ?? [];
    peer?.push({ event: 'page.open', data: { route } });
    return peer !== undefined;
  }

  lastUsedBrowser(): { name: string; pageUrl: string } | undefined {
    const [[, info] = []] = this.inOrder();
    return info?.kind === 'browser' ? { name: info.name, pageUrl: info.pageUrl } : undefined;
  }

  private inOrder(): [Peer, PresenterInfo][] {
    const rank = (info: PresenterInfo): number => (info.kind === 'browser' ? info.usedAt : -1);
    return [...this.registered].sort(([, a], [, b]) => rank(b) - rank(a));
  }

  private ask(peer: Peer, notification: Notification): Promise<Showing> {
    return new Promise((resolve) => {
      const settle = (showing: Showing): void => {
        clearTimeout(deadline);
        this.awaited = undefined;
        resolve(showing);
      };
      const deadline = setTimeout(() => settle('unknown'), CONFIRM_WITHIN).unref();
      this.awaited = { peer, id: notification.id, settle };
      peer.push({ event: 'notification.show', data: notification });
    });
  }
}
