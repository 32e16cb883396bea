import type { DestinationView } from '../api/destination.ts';
import type { Paging, PresenterInfo, Result } from '../api/methods.ts';
import type { Opening, Pending } from '../api/notification.ts';
import { type Page, takePage } from '../api/paging.ts';
import { ROUTES } from '../api/routes.ts';
import { type Problem, RulieError } from '../base/errors.ts';
import type { Rule } from '../rules/model.ts';
import type { Scope } from '../store/delivery-store.ts';
import { DESK } from '../store/event-store.ts';
import type { StoredMail } from '../store/mail-store.ts';
import { newMessage } from '../store/message-store.ts';
import type { StoredReminder } from '../store/reminder-store.ts';
import type { Store } from '../store/store.ts';
import { phrase } from '../words/words.ts';
import { Desk } from './channels/desk/desk.ts';
import type { TextParts } from './channels/desk/mail-text.ts';
import type { Peer } from './channels/desk/presenters.ts';
import type { DestinationBook } from './channels/destinations/destination-book.ts';
import type { Destinations, SendingParts } from './channels/destinations/destinations.ts';
import { findDue } from './plan/plan.ts';
import { holdAhead } from './plan/timing.ts';
import { DeliveryQueue } from './queue/delivery-queue.ts';
import { Dispatcher } from './queue/dispatcher.ts';
import { DESTINATION_PREFIX, Notices } from './queue/notices.ts';
import type { DispatchParts } from './queue/parts.ts';
import { StorageFault } from './queue/storage-fault.ts';
import { pendingIdOf, QueueViews } from './queue-views.ts';
import { nameOfRule } from './wording/wording.ts';

export interface NotificationParts
  extends DispatchParts,
    TextParts,
    Omit<SendingParts, 'notices' | 'storageFault'> {
  onDestinationChange(): void;
}

/** Which mail is to be told when and where, and the channels that tell it. */
export class NotificationEngine {
  readonly queue: DeliveryQueue;
  readonly views: QueueViews;
  readonly notices: Notices;
  readonly storageFault: StorageFault;
  readonly desk: Desk;
  private readonly store: Store;
  private readonly dispatcher: Dispatcher;
  /** Loaded only once there is a destination. */
  private destinations: Destinations | undefined;
  private holdEnds: number[] = [];

  constructor(private readonly parts: NotificationParts) {
    this.store = parts.store;
    this.queue = new DeliveryQueue(parts);
    this.views = new QueueViews(this.queue, parts.store);
    this.notices = new Notices(parts.store, parts.clock);
    this.storageFault = new StorageFault(parts.clock);
    this.desk = new Desk(parts);
    this.dispatcher = new Dispatcher(this.desk, this.queue, parts);
  }

  /** `since` is when the rule took the mail, or would have, had the server handed it over. */
  scheduleNotification(mail: StoredMail, rule: Rule, since = this.parts.clock.now()): string {
    const due = this.queue.dueUnder(rule, mail.arrivedAt, since);
    const delivery = this.queue.add(mail.id, rule, due);
    const { hasCode, wording } = mail.headers.traits ?? {};
    const isSignIn = hasCode || wording?.hasSignInLink;
    for (const dispatcher of isSignIn || rule.urgent ? this.dispatchers : []) {
      dispatcher.hurry(isSignIn ? undefined : rule.id);
    }
    return pendingIdOf(delivery);
  }

  list(scope: Scope, paging: Paging): Page<Pending> {
    const moment = this.queue.moment();
    return takePage(this.views.pending(scope), paging, ({ delivery, due }) => ({
      id: pendingIdOf(delivery),
      ruleId: delivery.ruleId,
      rule: nameOfRule(delivery.ruleId, delivery.rule),
      due,
      suspended: delivery.fate === 'suspended',
      hold: holdAhead(delivery, due, moment),
      mail: this.parts.summarise(delivery.mailId),
      isAtOnce: this.views.isAtOnce(delivery.mailId),
    }));
  }

  /** A notification's mails, with those whose headers were cleared, on which the server can still act. */
  mailIdsOf(id: string): string[] {
    return this.store.messages.mailsOf(DESK, id).map(({ mailId }) => mailId);
  }

  /** Where a click on a notification leads: to its one mail, or to a page. */
  targetOf(id: string): Opening | { mailId: string } | { reminder: StoredReminder } {
    const { kind } = this.store.messages.find(DESK, id) ?? {};
    if (kind === 'reminder') {
      const [reminder, ...others] = this.store.reminders.toldBy(id);
      return reminder && others.length === 0 ? { reminder } : { route: ROUTES.waiting };
    }
    const [mail] = kind === 'mail' ? this.store.messages.mailsOf(DESK, id) : [];
    if (mail?.isKept) {
      return { mailId: mail.mailId };
    }
    const ifNotice = id.startsWith(DESTINATION_PREFIX) ? ROUTES.settings : ROUTES.accounts;
    return { route: kind === 'notice' ? ifNotice : ROUTES.notification(id) };
  }

  /** Shows the reminders that have this id as their `notificationId`. */
  remind(id: string): void {
    const notice = { title: '', message: '', count: 0 };
    const createdAt = this.parts.clock.now();
    this.store.messages.save(
      newMessage({ channel: DESK, id, kind: 'reminder', notice, createdAt }),
    );
  }

  /** Withdraws the notifications whose reminders have all ended. */
  followReminders(): void {
    const { messages, reminders } = this.store;
    for (const message of messages.notices()) {
      if (message.kind === 'reminder' && reminders.toldBy(message.id).length === 0) {
        messages.abandon(message);
      }
    }
  }

  /** Set while something is due that no presenter takes. */
  findProblem(): Problem | null {
    const { presenters } = this.desk;
    if (presenters.isReady && !presenters.isFailing) {
      return null;
    }
    const moment = this.queue.moment();
    const isWaiting =
      this.store.messages
        .unfinished(DESK)
        .some(({ notice, nextAttemptAt }) => notice && nextAttemptAt <= moment.now) ||
      findDue(this.queue.due(DESK), moment).deliveries.length > 0;
    const message = phrase('error_nowhereToShow');
    return isWaiting ? new RulieError('NOWHERE_TO_SHOW', message).problem : null;
  }

  /** Shows what is due at the desk. Gives false when something could not be shown and must be tried again. */
  async update(): Promise<boolean> {
    await this.storageFault.tell(this.desk);
    this.desk.withdrawExpiredCodes();
    const { pausedUntil, quietUntil, accountHolds } = this.queue.holds.ends();
    const ends = [
      pausedUntil ?? [],
      quietUntil ?? [],
      accountHolds.map(({ until }) => until),
    ].flat();
    if (ends.join() !== this.holdEnds.join()) {
      this.parts.onChange();
    }
    this.holdEnds = ends;
    return this.dispatcher.update();
  }

  /** When `update` next has something to do. */
  get nextUpdateAt(): number {
    const nextCodeEnd = this.desk.presenters.isReady ? [this.desk.nextCodeEnd] : [];
    return Math.min(this.dispatcher.wakeAt, ...nextCodeEnd, ...this.holdEnds);
  }

  /** After a sleep, waiting mail is told only once its servers have been checked again. */
  onWake(): void {
    this.queue.onWake();
    this.destinations?.onWake();
    for (const dispatcher of this.dispatchers) {
      dispatcher.startAfresh();
    }
  }

  onMailDeleted(): void {
    for (const dispatcher of this.dispatchers) {
      dispatcher.reviewSent();
    }
  }

  addPresenter(peer: Peer, info: PresenterInfo): void {
    const { presenters } = this.desk;
    if (presenters.isFailing) {
      this.dispatcher.startAfresh();
    }
    presenters.register(peer, info);
    const shown = (info.kind === 'desktop' && info.shown) || [];
    this.desk.withdrawEnded(shown.filter((id) => id !== this.storageFault.id));
    const browser = presenters.lastUsedBrowser();
    const known = this.store.settings.get('lastBrowser');
    if (browser && (browser.pageUrl !== known?.pageUrl || browser.isKept !== known.isKept)) {
      this.store.settings.set('lastBrowser', browser);
    }
  }

  /** Takes a presenter's answer, which may also come after `update` has stopped waiting for it. */
  confirm(peer: Peer, id: string, isShown: boolean): void {
    this.desk.presenters.confirm(peer, id, isShown);
    if (isShown) {
      this.dispatcher.confirm(id);
    }
  }

  openPage(route: string): Result<'page.open'> {
    const { name = null, isKept } = this.store.settings.get('lastBrowser') ?? {};
    return { opened: this.desk.presenters.openPage(route), lastBrowser: name, isKept };
  }

  async destinationBook(): Promise<DestinationBook> {
    const { Destinations } = await import('./channels/destinations/destinations.ts');
    const { parts, notices, storageFault } = this;
    this.destinations ??= new Destinations(this.queue, {
      ...parts,
      notices,
      storageFault,
      onChange: parts.onDestinationChange,
    });
    return this.destinations.book;
  }

  viewDestination(id: string): DestinationView {
    return this.views.destinations().find((each) => each.id === id) as DestinationView;
  }

  /** The names under the rule's `alsoSend` that no destination has. */
  unknownDestinationsOf({ alsoSend = [] }: Rule): string[] {
    return alsoSend.map(({ to }) => to).filter((name) => !this.store.destinations.findByName(name));
  }

  /** Loads the code that sends, if there is a destination. */
  async prepareSending(): Promise<void> {
    await (this.store.destinations.list().length > 0 ? this.destinationBook() : undefined);
  }

  /** Has each destination look at what is due. */
  requestSending(): void {
    this.destinations?.request();
  }

  /** Resolves when no request is under way, whose answer a stop would lose. */
  async settled(): Promise<void> {
    await this.destinations?.settled();
  }

  stop(): void {
    this.destinations?.stop();
  }

  private get dispatchers(): Dispatcher[] {
    return [this.dispatcher, ...(this.destinations?.dispatchers ?? [])];
  }
}
