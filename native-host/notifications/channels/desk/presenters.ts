import type { HostEvent } from '../../../api/events.ts';
import type { PresenterInfo } from '../../../api/methods.ts';
import type { Notification } from '../../../api/notification.ts';
import { SECOND } from '../../../base/durations.ts';
import type { Clock } from '../../../system/clock.ts';

/** `unknown` means that it may have been shown: the presenter died or did not answer. */
type Showing = 'shown' | 'refused' | 'unknown';

const CONFIRM_WITHIN = 10 * SECOND;

/** A connected client. */
export interface Peer {
  push(event: HostEvent): void;
}

/** The clients that can show notifications: the browser last used first, the desktop last. */
export class Presenters {
  private readonly registered = new Map<Peer, PresenterInfo>();
  private awaited: { peer: Peer; id: string; settle(showing: Showing): void } | undefined;
  /** By id, those that were offered a notification and have not answered. They may still show it. */
  private readonly unanswered = new Map<string, Set<Peer>>();
  /** They let an offer run out, and are asked last until they are heard of again. */
  private readonly frozen = new Set<Peer>();
  /** The last notification was taken by none of them. */
  isFailing = false;

  constructor(private readonly clock: Clock) {}

  get isReady(): boolean {
    return this.registered.size > 0;
  }

  get names(): string[] {
    return this.inOrder().map(([, info]) => (info.kind === 'browser' ? info.name : info.kind));
  }

  get inBackground(): Peer[] {
    return [...this.registered]
      .filter(([, info]) => info.kind === 'desktop' && info.isInBackground)
      .map(([peer]) => peer);
  }

  /** Gives false when no watcher runs in the background. */
  stopBackground(): boolean {
    const peers = this.inBackground;
    for (const peer of peers) {
      peer.push({ event: 'watch.stop', data: {} });
    }
    return peers.length > 0;
  }

  register(peer: Peer, info: PresenterInfo): void {
    this.registered.set(peer, info);
    this.frozen.delete(peer);
  }

  /** Gives what it was registered as. */
  remove(peer: Peer): PresenterInfo | undefined {
    const info = this.registered.get(peer);
    this.registered.delete(peer);
    this.frozen.delete(peer);
    if (this.awaited?.peer === peer) {
      this.awaited.settle('unknown');
    }
    return info;
  }

  confirm(peer: Peer, id: string, isShown: boolean): void {
    this.frozen.delete(peer);
    this.unanswered.get(id)?.delete(peer);
    if (isShown) {
      this.isFailing = false;
      this.withdrawUnanswered(id);
    }
    if (this.awaited?.id === id && (isShown || this.awaited.peer === peer)) {
      this.awaited.settle(isShown ? 'shown' : 'refused');
    }
  }

  /** Asks each presenter in turn, as long as the notification is due. */
  async show(notification: Notification, isStillDue: () => boolean): Promise<Showing> {
    const peers = this.inOrder().map(([peer]) => peer);
    peers.sort((a, b) => Number(this.frozen.has(a)) - Number(this.frozen.has(b)));
    for (const peer of peers) {
      if (!isStillDue()) {
        break;
      }
      const showing = this.registered.has(peer) ? await this.ask(peer, notification) : 'refused';
      if (showing === 'shown') {
        return showing;
      }
    }
    this.isFailing = isStillDue();
    if (this.unanswered.get(notification.id)?.size) {
      return 'unknown';
    }
    this.unanswered.delete(notification.id);
    return 'refused';
  }

  withdraw(id: string): void {
    this.unanswered.delete(id);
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

  lastUsedBrowser():
    | { name: string; pageUrl: string; isKept: boolean; language?: string }
    | undefined {
    const [[, info] = []] = this.inOrder();
    return info?.kind === 'browser'
      ? {
          name: info.name,
          pageUrl: info.pageUrl,
          isKept: info.isKept ?? true,
          language: info.language,
        }
      : undefined;
  }

  /** A frozen presenter shows it when it thaws, and then reads this. So one showing remains. */
  private withdrawUnanswered(id: string): void {
    for (const peer of this.unanswered.get(id) ?? []) {
      peer.push({ event: 'notification.withdraw', data: { id } });
    }
    this.unanswered.delete(id);
  }

  private inOrder(): [Peer, PresenterInfo][] {
    const rank = (info: PresenterInfo): number => (info.kind === 'browser' ? info.usedAt : -1);
    return [...this.registered].sort(([, a], [, b]) => rank(b) - rank(a));
  }

  private ask(peer: Peer, notification: Notification): Promise<Showing> {
    const { id } = notification;
    return new Promise((resolve) => {
      const settle = (showing: Showing): void => {
        cancelDeadline();
        this.awaited = undefined;
        resolve(showing);
      };
      const cancelDeadline = this.clock.after(CONFIRM_WITHIN, () => {
        this.frozen.add(peer);
        settle('unknown');
      });
      this.awaited = { peer, id, settle };
      this.unanswered.set(id, new Set(this.unanswered.get(id)).add(peer));
      peer.push({ event: 'notification.show', data: notification });
    });
  }
}
