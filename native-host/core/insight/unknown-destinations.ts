import type { Rule } from '../../rules/model.ts';
import type { Store } from '../../store/store.ts';

/** The names under the rule's `alsoSend` that no destination has. */
export function unknownDestinationsOf({ alsoSend = [] }: Rule, { destinations }: Store): string[] {
  return alsoSend.map(({ to }) => to).filter((name) => !destinations.findByName(name));
}

export function warnOfUnknownDestinations(rules: Rule[], store: Store): string[] {
  return rules.flatMap((rule) =>
    unknownDestinationsOf(rule, store).map(
      (name) =>
        `Rule "${rule.name}" names the unknown destination "${name}". It notifies at the desk, and sends there once that is added.`,
    ),
  );
}
