import { findFormerStarters, inPlaceOf } from '../../../native-host/rules/files/former-starters.ts';
import {
  idOfStarter,
  STARTERS,
  type Starter,
  starterRule,
} from '../../../native-host/rules/files/starter-rules.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';

/** The starters that are not among the saved rules, in their order, each as it would be saved. */
export function proposeStarters(saved: Rule[]): Map<Starter, Rule> {
  const former = findFormerStarters(saved);
  const isSaved = (starter: Starter): boolean =>
    saved.some(({ id, name }) => id === idOfStarter(starter) || name === say(`starter_${starter}`));
  // Where people's mail has gone to a phone, so does all that is now told in its place.
  const { alsoSend } = former.get('needsMe') ?? {};

  function proposalOf(starter: Starter): Rule {
    const rule = starterRule(starter, say(`starter_${starter}`)) as Rule;
    const replaced = former.get(starter);
    const isSuccessor = starter === 'vips' || starter === 'alerts' || starter === 'people';
    return replaced ? inPlaceOf(replaced, rule) : { ...rule, ...(isSuccessor && { alsoSend }) };
  }
  const offered = STARTERS.filter((starter) => former.has(starter) || !isSaved(starter));
  return new Map(offered.map((starter) => [starter, proposalOf(starter)]));
}
