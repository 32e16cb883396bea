import type { Activity } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { type Page, takePage } from '../../api/paging.ts';
import type { Correspondents } from '../../attention/correspondents.ts';
import { LIMITS } from '../../base/limits.ts';
import { foldText } from '../../rules/fold-text.ts';
import { NO_NEEDS } from '../../rules/matching/needs.ts';
import type { MailHeaders } from '../../rules/model.ts';
import { partiesOf } from '../../rules/parties/parties.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

export function listActivity(
  { recent, notifications, runner, mutes, correspondents, mail: { reader } }: InsightSources,
  { search = '', fetchKinds, ...paging }: Params<'activity.list'>,
): Page<Activity> {
  const wanted = foldText(search);
  const isWanted = ({ folded }: Recent): boolean =>
    [...folded.valuesOf('from'), ...folded.valuesOf('subject')].some((value) =>
      value.folded.includes(wanted),
    );
  const recents = wanted ? recent.list().filter(isWanted) : recent.list();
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
