import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import type { Mail } from '../../rules/mail.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { compileFilters } from '../../rules/matching/matching.ts';
import type { Verdict } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';

export interface FolderChange {
  /** The rules with an include that only the further folder meets. */
  gained: Rule[];
  /** What now stands in the way of rules that may have taken the mail. */
  lost: Verdict[];
  /** The rules from which one above had taken the mail, and now takes it no more. */
  freed: Rule[];
}

export function isObstacle({ outcome }: Verdict): boolean {
  return outcome === 'claimed' || outcome === 'excluded';
}

/** What it changes that a mail, judged in its `former` folders, has turned up in another. */
export function compareFolders(engine: RuleEngine, mail: Mail, former: string[]): FolderChange {
  if (!engine.needsOf(mail.accountId).folders) {
    return { gained: [], lost: [], freed: [] };
  }
  const earlier = { ...mail, headers: { ...mail.headers, folders: former } };
  const isNewlyMet = (filter: Rule['filters'][number]): boolean => {
    const select = compileFilters({ filters: [filter], filterMatch: 'any' });
    return Boolean(select(new FoldedMail(mail))) && !select(new FoldedMail(earlier));
  };
  const obstaclesOf = (each: Mail): Verdict[] => engine.judge(each).filter(isObstacle);
  const stoodBefore = new Set(obstaclesOf(earlier).map(({ rule }) => rule));
  return {
    gained: engine
      .list()
      .filter(({ filters }) =>
        filters.some(
          (each) => each.field === 'folder' && each.type === 'include' && isNewlyMet(each),
        ),
      ),
    lost: obstaclesOf(mail).filter(({ rule }) => !stoodBefore.has(rule)),
    freed: engine.check(mail).filter((rule) => stoodBefore.has(rule)),
  };
}
