import { SNOOZE } from '../api/actions.ts';
import { DESK, type EventKind, type MailEvent, type MailHistory } from '../store/event-store.ts';

/** What a mail's events come to. Its copies in other accounts count as the same mail. */
export interface Standing extends MailHistory {
  /** Oldest first, on every channel. */
  told: MailEvent[];
  /** The latest snooze, whether or not it is over. */
  snooze?: MailEvent & { until: number };
  /** These three count only since that snooze, which starts a mail afresh. */
  muted?: MailEvent;
  opened?: MailEvent;
  /** It has been read, archived or deleted, or has left the watched folders. */
  closed?: MailEvent;
}

export function standingOf({ mailId, history, hasUnreadTwin }: MailHistory): Standing {
  const standing: Standing = {
    mailId,
    history,
    told: history.filter(({ kind }) => kind === 'told'),
  };
  if (standing.told.length === history.length) {
    return standing;
  }
  const snooze = history.findLast(({ kind }) => kind === 'snoozed');
  const since = snooze ? history.filter(({ id }) => id > snooze.id) : history;
  const latest = (...kinds: EventKind[]): MailEvent | undefined =>
    since.findLast(({ kind }) => kinds.includes(kind));
  // A forwarder may have deleted one account's copy, so the mail is gone only once no copy is left.
  const gone = since.find(
    (event) => event.kind === 'gone' && event.mailId === mailId && !hasUnreadTwin,
  );
  standing.snooze = snooze && { ...snooze, until: snooze.due ?? snooze.at + SNOOZE.usualMs };
  standing.muted = latest('muted');
  standing.opened = latest('opened');
  standing.closed = latest('archived', 'deleted') ?? gone ?? latest('read');
  return standing;
}

/** The end of a snooze that has neither brought its mail back yet nor been cleared. */
export function snoozeEndOf({ snooze, closed, history }: Standing): number | undefined {
  const isOver = history.some(({ id, ruleId }) => ruleId === SNOOZE.id && id > (snooze?.id ?? 0));
  return isOver || closed ? undefined : snooze?.until;
}

export function isSnoozeEndedByReading(standing: Standing): boolean {
  const { snooze, closed } = standing;
  return Boolean(snooze) && closed?.kind === 'read' && toldSinceSnooze(standing, DESK).length === 0;
}

/** The times that a channel has told of the mail since its last snooze. */
export function toldSinceSnooze({ told, snooze }: Standing, channel: string): MailEvent[] {
  return told.filter((event) => event.channel === channel && event.id > (snooze?.id ?? 0));
}

/** The popup lists a mail from the time that the desk tells of it until it is closed, muted, snoozed or dismissed. */
export function listedBy(standing: Standing): MailEvent | undefined {
  const last = toldSinceSnooze(standing, DESK).at(-1);
  const isDismissed = standing.history.some(
    ({ id, kind }) => kind === 'dismissed' && id > (last?.id ?? 0),
  );
  const isListed =
    last?.mailId === standing.mailId && !standing.closed && !standing.muted && !isDismissed;
  return isListed ? last : undefined;
}

export function isOpenedSince({ history }: Standing, eventId: number): boolean {
  return history.some(({ id, kind }) => kind === 'opened' && id > eventId);
}

/** Whether a message that has told of the mail should stay on its screen for this mail's sake. */
export function keepsMessage(standing: Standing, channel: string, messageId: string): boolean {
  const told = toldSinceSnooze(standing, channel).find((each) => each.messageId === messageId);
  // A digest at the desk may list a mail that was opened before. A destination is never sent one.
  const isOpened = channel === DESK ? isOpenedSince(standing, told?.id ?? 0) : standing.opened;
  return told !== undefined && !isOpened && !standing.closed && !standing.muted;
}
