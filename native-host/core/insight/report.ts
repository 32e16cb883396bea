import type { Report } from '../../api/report.ts';
import { findAnswerTime } from '../../attention/dealings.ts';
import { SECOND } from '../../base/durations.ts';
import { groupBy } from '../../base/group-by.ts';
import { isOfKind } from '../../rules/kinds/kinds.ts';
import { senderAddressOf } from '../../rules/mail.ts';
import { DESK, type MailEvent } from '../../store/event-store.ts';
import type { StoredMail } from '../../store/mail-store.ts';
import type { InsightSources } from './sources.ts';

const RECENT = 5 * SECOND;
const MOST_LISTED = 100;

interface Outcome {
  mail: StoredMail;
  told: MailEvent[];
  timing: 'atOnce' | Report['misses'][number]['cause'];
  isAnswered: boolean;
}

/** Sets what Rulie told of at once in the last week beside what the user answered. */
export async function writeReport(sources: InsightSources): Promise<Report> {
  const { mail: engine, corrections, sentChecks } = sources;
  const outcomes = await listOutcomes(sources);
  const answered = outcomes.filter(({ isAnswered }) => isAnswered);
  const missed = answered.flatMap(({ mail, timing }) =>
    timing === 'atOnce' ? [] : { mail, timing },
  );
  const isAtOnceNow = (mail: StoredMail): boolean => corrections.rulesAtOnceFor(mail).length > 0;
  return {
    mails: outcomes.length,
    interruptions: new Set(outcomes.flatMap(({ told }) => told.map(({ messageId }) => messageId)))
      .size,
    answered: answered.length,
    answeredAtOnce: answered.length - missed.length,
    misses: missed.slice(0, MOST_LISTED).map(({ mail, timing }) => ({
      mail: engine.reader.summarise(mail.id),
      cause: timing,
      isCorrected: isAtOnceNow(mail),
    })),
    unanswered: findUnanswered(sources, outcomes).map(({ mail, count }) => ({
      mail: engine.reader.summarise(mail.id),
      count,
      isCorrected: !isAtOnceNow(mail),
    })),
    unread: engine
      .listAccounts()
      .filter(({ id }) => sentChecks.unreadAccountIds().includes(id) || engine.sent.problemOf(id))
      .map(({ email }) => email),
  };
}

/** Newest first. A mail that lies in two accounts is there once. */
async function listOutcomes(sources: InsightSources): Promise<Outcome[]> {
  const { store, recent, mail: engine, notifications, sentChecks } = sources;
  await sentChecks.readUnlessRecent(RECENT);
  const lookUps = engine
    .listAccounts()
    .filter(({ id }) => sentChecks.canRead(id))
    .map(({ id, folders }) => engine.history.findAnswered(id, folders).catch(() => []));
  const flagged = new Set((await Promise.all(lookUps)).flat());
  const mails = recent
    .list()
    .flatMap(({ mail }) => store.mails.find(mail.id) ?? [])
    .filter(({ notNew }) => notNew === null || notNew === 'alreadyRead');
  return [...groupBy(mails, ({ id, twin }) => twin ?? id).values()].map((copies) => {
    const mail = copies[0] as StoredMail;
    const told = notifications.queue
      .standingOf(mail.id)
      .told.filter(({ channel }) => channel === DESK);
    const isAnswered =
      copies.some(({ id }) => flagged.has(id)) ||
      findAnswerTime(store, mail.headers, mail.arrivedAt) !== undefined;
    return { mail, told, timing: timingOf(sources, mail, told), isAnswered };
  });
}

function timingOf(
  { store, notifications, mutes }: InsightSources,
  { id, notNew }: StoredMail,
  [first]: MailEvent[],
): Outcome['timing'] {
  if (!first && mutes.ofMail(id).length > 0) {
    return 'muted';
  }
  if (!notifications.views.isAtOnce(id)) {
    return notNew ? 'seenFirst' : 'waited';
  }
  if (!first) {
    return store.mails.stateOf(id)?.state === 'unread' ? 'held' : 'seenFirst';
  }
  const isOutsideHours = store.decisions
    .of(id)
    .some(({ ruleId, hours }) => hours && ruleId === first.ruleId);
  return isOutsideHours || store.messages.find(DESK, first.messageId ?? '')?.hold
    ? 'held'
    : 'atOnce';
}

/** Nobody answers a code, an answer needs none, and one alert is no habit. What the user has asked to hear of is left out too. */
function findUnanswered(
  { correspondents }: InsightSources,
  outcomes: Outcome[],
): { mail: StoredMail; count: number }[] {
  const bySender = groupBy(outcomes, ({ mail }) => senderAddressOf(mail.headers));
  const senders = [...bySender].flatMap(([address, own]) => {
    const loud = own
      .filter(({ timing }) => timing === 'atOnce')
      .map(({ mail }) => correspondents.withRelations(mail))
      .filter((mail) => {
        const { isFollowed, correction } = mail.relations.preferred();
        const isExempt = (['code', 'signInLink', 'vip', 'forged'] as const).some((kind) =>
          isOfKind(kind, mail),
        );
        return !isExempt && !isFollowed && correction !== 'promote';
      });
    const [mail] = loud;
    const isListed =
      mail &&
      address !== '' &&
      (loud.length > 1 || !mail.headers.traits?.wording?.alert) &&
      !own.some(({ isAnswered }) => isAnswered) &&
      mail.relations.dealings().answered === 0 &&
      !loud.some(({ relations }) => relations.dealings().isAnswer);
    return isListed ? [{ mail, count: loud.length }] : [];
  });
  return senders.sort((a, b) => b.count - a.count).slice(0, MOST_LISTED);
}
