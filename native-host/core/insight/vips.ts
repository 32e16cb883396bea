import type { VipSuggestion } from '../../api/preferences.ts';
import { shorten } from '../../base/display-text.ts';
import { HOUR, MINUTE } from '../../base/durations.ts';
import { groupBy } from '../../base/group-by.ts';
import { findRoleName } from '../../rules/kinds/authorship/vocabulary.ts';
import { sumOf } from '../../store/sender-count-store.ts';
import type { InsightSources } from './sources.ts';

const SUGGESTIONS = 5;
const SLOWEST = 24 * HOUR;

/** The people whom the user answers fastest. One answer may be chance, so those with several go first. */
export async function suggestVips(sources: InsightSources): Promise<VipSuggestion[]> {
  const { mail, sentChecks, preferences } = sources;
  await sentChecks.readUnlessRecent(MINUTE);
  const ids = mail.enabledAccountIds().filter((id) => sentChecks.canRead(id));
  const counted = (await Promise.all(ids.map((id) => mail.history.count(id)))).flat();
  const settled = [
    ...preferences.list().map(({ name }) => name),
    ...mail.knownAccounts().map(({ email }) => email.toLowerCase()),
  ];
  return [...groupBy(counted, ({ sender }) => sender)]
    .filter(
      ([address]) => address.length <= 320 && address.includes('@') && !settled.includes(address),
    )
    .filter(([address]) => !findRoleName(address.slice(0, address.indexOf('@'))))
    .map(([address, own]) => {
      const { answered, answerTime = Number.POSITIVE_INFINITY } = sumOf(own);
      return { name: shorten(own.at(-1)?.shownName ?? '', 200), address, answered, answerTime };
    })
    .filter(({ answerTime }) => answerTime <= SLOWEST)
    .sort((a, b) => Number(b.answered > 1) - Number(a.answered > 1) || a.answerTime - b.answerTime)
    .slice(0, SUGGESTIONS);
}
