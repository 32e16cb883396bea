import type { Delivery } from '../../attention/fate.ts';
import { SECOND } from '../../base/durations.ts';
import { CODE_LIFETIME } from '../../base/limits.ts';
import { admit, type Bursts, isCollected, LONGEST_BURST, nextSummaryAt } from './bursts.ts';
import {
  type DueMail,
  type Group,
  groupByMail,
  groupOf,
  identityOf,
  isImmediate,
  isUrgent,
  perRule,
  SINGLES_ALLOWED,
  singly,
} from './grouping.ts';
import type { Release } from './holds.ts';
import { freeAt, type Moment, type Timing, timingOf } from './timing.ts';

/** How long what the server said of a new mail is taken to hold. It outlasts the collecting of a burst. */
const FRESH_FOR = LONGEST_BURST + 5 * SECOND;

export interface PlanInput extends Moment {
  /** Those of one channel, in the order of arrival. */
  deliveries: Delivery[];
  /** As the last plan left them. */
  bursts: Bursts;
  /** Whether the mail servers have been asked, since these fell due, if they have been read. */
  isChecked(waiting: Delivery[]): boolean;
}

export interface Plan {
  /** The new messages to send. */
  groups: Group[];
  /** The ids of the earlier messages that may be tried again. */
  retries: Set<string>;
  /** What is due but needs its servers checked first. */
  unchecked: Delivery[][];
  bursts: Bursts;
  later: Due['later'];
  wakeAt: number;
}

export interface Due {
  deliveries: Delivery[];
  /** For each mail that a hold has kept back, the end of that hold. */
  releases: Map<string, Release>;
  /** When each of the other wanted deliveries is free. */
  later: Map<Delivery, number>;
}

/** What one channel is to send now, and when to look again. Live delivery and every replay call this. */
export function plan(input: PlanInput): Plan {
  const { deliveries, releases, later } = findDue(input.deliveries, input);
  const isFresh = freshnessOf(deliveries, releases, input);
  const waiting = groupByMail(deliveries.filter((each) => !isFresh(each)));
  // Urgent mail does not wait for the servers of the others, which go together so that no summary is split.
  const unchecked = [true, false]
    .map((urgency) => waiting.filter(({ lead }) => isUrgent(lead) === urgency))
    .map((mails) => mails.flatMap((mail) => mail.deliveries))
    .filter((part) => part.length > 0 && !input.isChecked(part));
  const unready = new Set(unchecked.flat().map(identityOf));
  const ready = deliveries.filter((each) => !unready.has(identityOf(each)));

  // Whether another rule still has to tell of a mail shows only once the message under way has arrived.
  const bound = deliveries.filter(({ messageId }) => messageId);
  const underWay = new Set(bound.map(identityOf));
  const mails = groupByMail(ready.filter((each) => !underWay.has(identityOf(each))));
  const { groups, bursts } = formGroups(mails, isFresh, releases, input);

  const retries = new Set(ready.flatMap(({ messageId }) => messageId ?? []));
  const wakeAt = [...later.values()].reduce((a, b) => Math.min(a, b), nextSummaryAt(bursts));
  return { groups, retries, unchecked, bursts, later, wakeAt };
}

/** The wanted deliveries that are due, and that no hold keeps back. */
export function findDue(all: Delivery[], moment: Moment): Due {
  const timed = all
    .filter(({ fate }) => fate === 'waiting')
    .map((delivery) => ({ delivery, timing: timingOf(delivery, moment) }));
  const isDue = ({ due }: Timing): boolean => due <= moment.now;
  // A mail that passes a hold takes its other due deliveries along, or they would show it again afterwards.
  const passing = new Set(
    timed
      .filter(({ timing }) => isDue(timing) && !timing.release)
      .map((each) => identityOf(each.delivery)),
  );
  const found: Due = { deliveries: [], releases: new Map(), later: new Map() };
  for (const { delivery, timing } of timed) {
    const { release } = timing;
    const isPassing = isDue(timing) && passing.has(identityOf(delivery));
    if (!isPassing && freeAt(timing) > moment.now) {
      found.later.set(delivery, freeAt(timing));
      continue;
    }
    found.deliveries.push(delivery);
    if (release && release.until <= moment.now) {
      found.releases.set(delivery.mailId, release);
    }
  }
  return found;
}

/** A fresh mail has only just arrived, or is being collected for a summary. All its deliveries are fresh then. */
function freshnessOf(
  deliveries: Delivery[],
  releases: Due['releases'],
  { now, awakeSince, bursts }: PlanInput,
): (delivery: Delivery) => boolean {
  const isNew = (each: Delivery): boolean =>
    each.reason === 'rule' &&
    each.wait === 0 &&
    each.scheduledAt >= Math.max(awakeSince, now - FRESH_FOR);
  const fresh = deliveries
    .filter((each) => isImmediate(each) && !releases.has(each.mailId))
    .filter((each) => isNew(each) || isCollected(bursts, each.mailId));
  const identities = new Set(fresh.map(identityOf));
  return (delivery) => identities.has(identityOf(delivery));
}

function formGroups(
  mails: DueMail[],
  isFresh: (delivery: Delivery) => boolean,
  releases: Due['releases'],
  { now, bursts: before }: PlanInput,
): Pick<Plan, 'groups' | 'bursts'> {
  function routeOf({ mailId, lead, deliveries }: DueMail): string {
    // A code or a sign-in link that is still good never goes into a summary, where it would be out of reach.
    const isSignIn = lead.hasCode || lead.hasSignInLink;
    if (isSignIn && lead.arrivedAt + CODE_LIFETIME > now && deliveries.some(isImmediate)) {
      return 'code';
    }
    if (releases.has(mailId) && !isUrgent(lead)) {
      return 'released';
    }
    // Repeats, and mail that has had a wait, trickle out as they came in, and so must fold as a burst does.
    if (isFresh(lead) || (isImmediate(lead) && (isUrgent(lead) || lead.wait > 0))) {
      return 'paced';
    }
    return isImmediate(lead) ? 'backlog' : 'digest';
  }
  const routes = mails.map(routeOf);
  const on = (route: string): DueMail[] => mails.filter((_, index) => routes[index] === route);
  const { groups: paced, bursts } = admit(before, on('paced'), now);
  const backlog = on('backlog');
  const groups = [
    ...singly(on('code')),
    ...paced,
    ...summariseReleased(on('released'), releases),
    ...(backlog.length > SINGLES_ALLOWED ? perRule('summary', backlog) : singly(backlog)),
    ...perRule('digest', on('digest')),
  ];
  return { groups, bursts };
}

/** All that was held comes as one, under the name of the hold that ended last. */
function summariseReleased(mails: DueMail[], releases: Due['releases']): Group[] {
  const [last] = mails
    .flatMap(({ mailId }) => releases.get(mailId) ?? [])
    .sort((a, b) => b.until - a.until);
  return last ? [{ ...groupOf('summary', mails), hold: last.cause }] : [];
}
