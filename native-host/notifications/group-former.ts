import { SECOND } from '../base/durations.ts';
import { CODE_LIFETIME } from '../base/limits.ts';
import type { Entry } from '../store/schedule-store.ts';
import { LONGEST_HOLD } from './burst-gate.ts';
import { BurstGates } from './burst-gates.ts';
import {
  type DueMail,
  type Group,
  groupByMail,
  groupResumed,
  groupWaiting,
  type Route,
  singly,
  withId,
} from './grouping.ts';
import type { NotificationParts } from './parts.ts';
import type { DueEntries } from './pause.ts';
import { PreDeliveryCheck } from './pre-delivery-check.ts';

/** How long what the server said of a new mail is taken to hold. It outlasts a burst's hold. */
const FRESH_FOR = LONGEST_HOLD + 5 * SECOND;

/**
 * A pass reads all that is due. While thousands of mails are pouring in and held for a summary,
 * one after every batch would make the work grow with the square of their number.
 */
export const REST = { fromEntries: 200, msPerEntry: 0.3, longest: 4 * SECOND };

interface Routes {
  entries: Entry[];
  of(entry: Entry): Route;
}

/** Forms due entries into notifications: single mails, digests, and summaries of a burst or a backlog. */
export class GroupFormer {
  /** The last notification was not taken, and an earlier check of the servers will do for the next try. */
  isRetrying = false;
  private readonly isUrgent = (ruleId: string): boolean =>
    Boolean(this.parts.findRule(ruleId)?.urgent);
  readonly gates = new BurstGates(this.isUrgent);
  private readonly preDeliveryCheck: PreDeliveryCheck;

  private readonly startedAt = Date.now();

  /** With `pacesAll`, waiting mail of every at-once rule goes through the gates, as urgent mail does. */
  constructor(
    private readonly parts: NotificationParts,
    private readonly options = { pacesAll: false },
  ) {
    this.preDeliveryCheck = new PreDeliveryCheck(parts);
  }

  /** How long the next pass should be put off. */
  get rest(): number {
    const { heldCount } = this.gates;
    return heldCount > REST.fromEntries ? Math.min(heldCount * REST.msPerEntry, REST.longest) : 0;
  }

  forgetChecks(): void {
    this.preDeliveryCheck.forget();
    this.isRetrying = false;
  }

  /** Gives those of the `unconfirmed` groups that may be tried again now, and the new groups. */
  form(due: DueEntries, unconfirmed: Group[], now: number): { retried: Group[]; formed: Group[] } {
    const routes = this.routeMails(due, unconfirmed, now);
    const isReady = this.checkWaiting(routes, now);
    return {
      retried: unconfirmed.filter(({ entries }) => entries.every(isReady)),
      formed: this.formGroups([...due.released, ...due.free].filter(isReady), routes, now),
    };
  }

  /** A mail takes one route with all its entries, or rules that fall due together would each show it. */
  private routeMails({ free, released }: DueEntries, unconfirmed: Group[], now: number): Routes {
    const entries = [...unconfirmed.flatMap((group) => group.entries), ...released, ...free];
    const byMail = new Map<string, Route>();
    for (const { mailId } of entries.filter((entry) => this.isFresh(entry, now))) {
      byMail.set(mailId, 'fresh');
    }
    for (const { mailId } of released) {
      byMail.set(mailId, 'resumed');
    }
    return { entries, of: ({ mailId }) => byMail.get(mailId) ?? 'waiting' };
  }

  /**
   * Fresh mail is ready at once, and the rest once its servers have been checked again. Urgent mail
   * does not wait for the servers of the others, which go together so that no summary is split.
   */
  private checkWaiting(routes: Routes, now: number): (entry: Entry) => boolean {
    const waiting = routes.entries.filter((entry) => routes.of(entry) !== 'fresh');
    const mails = groupByMail(waiting, this.isUrgent);
    this.isRetrying &&= routes.entries.length > 0;
    const cleared = [true, false]
      .map((isUrgent) => mails.filter(({ ruleId }) => this.isUrgent(ruleId) === isUrgent))
      .map((part) => part.flatMap(({ entries }) => entries))
      .filter((entries) =>
        this.preDeliveryCheck.clears(entries, now, { isRetry: this.isRetrying }),
      );
    const ready = new Set(cleared.flat());
    return (entry) => routes.of(entry) === 'fresh' || ready.has(entry);
  }

  /** Urgent mail that has waited, as a repeat does, is paced by its gate like fresh mail. */
  private formGroups(ready: Entry[], routes: Routes, now: number): Group[] {
    const all = groupByMail(ready, this.isUrgent);
    // A code that is still good never goes into a summary, where it could be neither read nor copied.
    const hasGoodCode = ({ entries }: DueMail): boolean =>
      entries.some(
        ({ hasCode, arrivedAt, ruleId }) =>
          hasCode && arrivedAt + CODE_LIFETIME > now && this.isImmediate(ruleId),
      );
    const mails = all.filter((mail) => !hasGoodCode(mail));
    const routeOf = ({ ruleId, entries: [entry] }: DueMail): Route => {
      const route = routes.of(entry as Entry);
      const isResumed = route === 'resumed' && !this.isUrgent(ruleId);
      return this.isPaced(ruleId) && !isResumed ? 'fresh' : route;
    };
    const mailsOn = (route: Route): DueMail[] => mails.filter((mail) => routeOf(mail) === route);
    return [
      ...singly(all.filter(hasGoodCode)),
      ...this.gates.admit(mailsOn('fresh'), now),
      ...groupResumed(mailsOn('resumed')),
      ...groupWaiting(mailsOn('waiting'), (ruleId) => this.isImmediate(ruleId)),
    ].map(withId);
  }

  /** Mail that a gate is holding has only just arrived, or has just been checked. */
  private isFresh({ mailId, ruleId, scheduledAt, hasWaited }: Entry, now: number): boolean {
    const isNew = !hasWaited && scheduledAt >= Math.max(this.startedAt, now - FRESH_FOR);
    return (
      (isNew && this.isImmediate(ruleId)) || (this.isPaced(ruleId) && this.gates.isHolding(mailId))
    );
  }

  private isPaced(ruleId: string): boolean {
    return this.isImmediate(ruleId) && (this.options.pacesAll || this.isUrgent(ruleId));
  }

  private isImmediate(ruleId: string): boolean {
    return this.parts.findRule(ruleId)?.notificationSchedule.type === 'immediately';
  }
}
