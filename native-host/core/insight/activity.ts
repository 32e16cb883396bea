import type { Activity } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { type Page, takePage } from '../../api/paging.ts';
import type { Correspondents } from '../../attention/correspondents.ts';
import { LIMITS } from '../../base/limits.ts';
import { foldText } from '../../rules/fold-text.ts';
import type { MailHeaders } from '../../rules/mail.ts';
import { NO_NEEDS } from '../../rules/matching/needs.ts';
import { partiesOf } from '../../rules/parties/parties.ts';
import { DESK } from '../../store/event-store.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

export function listActivity(
  { recent, notifications, runner, mutes, correspondents, store, mail: { reader } }: InsightSources,
  { search = '', status, fetchKinds, ...paging }: Params<'activity.list'>,
): Page<Activity> {
  const wanted = foldText(search);
  const isWanted = ({ folded }: Recent): boolean =>
    [...folded.valuesOf('from'), ...folded.valuesOf('subject')].some((value) =>
      value.folded.includes(wanted),
    );
  const told = store.events.toldMailIds();
  const untold = notifications.queue
    .pending({}, DESK)
    .filter(({ reason, mailId }) => reason === 'snooze' || !told.has(mailId));
  const held = new Set(
    [...untold, ...store.undecided.waitingSince(Number.MAX_SAFE_INTEGER)].map(
      ({ mailId }) => mailId,
    ),
  );
  const statusOf = (id: string): Activity['status'] => {
    const otherwise = told.has(id) ? 'told' : 'silent';
    return held.has(id) ? 'held' : otherwise;
  };
  const recents = recent
    .list()
    .filter(
      (each) => (!status || statusOf(each.mail.id) === status) && (!wanted || isWanted(each)),
    );
  if (fetchKinds) {
    const { offset = 0, limit = LIMITS.pageItems } = paging;
    recent.fetchLacking(recents.slice(offset, offset + limit), {
      ...NO_NEEDS,
      traits: true,
      authorship: true,
    });
  }
  return takePage(recents, paging, ({ mail: { id, headers, notNew } }) => ({
    mail: reader.summarise(id),
    status: statusOf(id),
    notNew,
    isHeaderCut: headers.isCut,
    ...notifications.views.outcomesOf(id, runner.decisionsOn(id)),
    mutes: mutes.ofMail(id),
    authorship: describeAuthorship(correspondents, reader.find(id)?.headers, headers),
    undecidedRules: runner.rulesWaitingFor(id).map(({ name }) => name),
  }));
}

/** What was stored when the mail was judged goes before what a page has worked out since. */
function describeAuthorship(
  correspondents: Correspondents,
  ...versions: (MailHeaders | undefined)[]
): Activity['authorship'] {
  const known = versions.filter((headers) => headers !== undefined);
  const kind = known[0] && correspondents.correctionOf(partiesOf(known[0]));
  if (kind) {
    return { kind, sign: 'corrected' };
  }
  const settled = known
    .map(({ traits }) => traits?.authorship)
    .find((each) => each && !each.isDoubtful);
  return settled ? { kind: settled.kind, sign: settled.sign, detail: settled.detail } : null;
}
