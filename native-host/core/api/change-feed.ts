import type { HostEvent, Topic } from '../../api/events.ts';
import type { Peer } from '../../notifications/channels/desk/presenters.ts';
import type { Clock } from '../../system/clock.ts';

/** A burst of mail changes things a thousand times; views need to hear of it only a few. */
const GATHER_MS = 50;

/** Tells every client which topics to read again. */
export class ChangeFeed {
  readonly peers = new Set<Peer>();
  private readonly topics = new Set<Topic>();

  constructor(private readonly clock: Clock) {}

  announce(...topics: Topic[]): void {
    if (this.topics.size === 0 && topics.length > 0) {
      this.clock.after(GATHER_MS, () => this.flush());
    }
    for (const topic of topics) {
      this.topics.add(topic);
    }
  }

  tellAll(event: HostEvent): void {
    for (const peer of this.peers) {
      peer.push(event);
    }
  }

  private flush(): void {
    const topics = [...this.topics];
    this.topics.clear();
    this.tellAll({ event: 'changed', data: { topics } });
  }
}
