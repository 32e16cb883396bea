import type { Account } from '../../api/account.ts';
import type { Part } from '../../api/revisions.ts';
import type { Settings } from '../../api/settings.ts';
import type { Mutes } from '../../attention/mutes.ts';
import type { Preferences } from '../../attention/preferences.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import type { Rule } from '../../rules/model.ts';
import { inOrderOf } from '../../rules/order.ts';
import type { Change, Edit, PartValues } from '../../store/revision-store.ts';
import type { SettingsBook } from '../../store/settings-book.ts';
import type { Store } from '../../store/store.ts';

export interface SetupParts {
  store: Store;
  rules: RuleEngine;
  mail: MailEngine;
  mutes: Mutes;
  preferences: Preferences;
  settings: SettingsBook;
}

type Readers = { [P in Part]: () => [key: string, value: PartValues[P]][] };
type Writers = { [P in Part]: (change: Change<P>) => void };

/** All that the user has set up, without its secrets, as values under keys. */
export class Setup {
  constructor(private readonly parts: SetupParts) {}

  read<P extends Part>(part: P): Map<string, PartValues[P]> {
    const { store, rules, mail, mutes, preferences, settings } = this.parts;
    const readers: Readers = {
      account: () => mail.knownAccounts().map((each) => [each.id, withoutSignIn(each)]),
      destination: () =>
        store.destinations
          .list()
          .map(({ name, type, share, watchdog }) => [
            name,
            { name, type, share, watchdog: watchdog ?? undefined },
          ]),
      rule: () => rules.list().map((rule) => [rule.id, rule]),
      setting: () => Object.entries(settings.current),
      mute: () => mutes.export().map((mute) => [mute.id, mute]),
      preference: () => preferences.export().map((each) => [each.id, each]),
      sender: () => store.senderKinds.list().map(({ address, kind }) => [address, kind]),
    };
    return new Map(readers[part]());
  }

  /** Whether the user has given this account or destination its secret. */
  hasSecret({ part, key }: Change): boolean {
    const { accounts, destinations } = this.parts.store;
    const stored = part === 'account' ? accounts.find(key) : destinations.findByName(key);
    return (part === 'account' || part === 'destination') && Boolean(stored?.sealedSecret);
  }

  /** To be called in a transaction. The engines hold copies, and must reload afterwards. */
  apply({ changes, order }: Edit): void {
    const { store, rules, mail, mutes, preferences, settings } = this.parts;
    const changedRules: Rule[] = [];
    const writers: Writers = {
      account: ({ key, after }) => mail.putAccount(key, after),
      destination: (change) => this.putDestination(change),
      rule: ({ key, after }) => (after ? changedRules.push(after) : rules.delete(key)),
      setting: ({ key, after }) => settings.put({ [key]: after } as Partial<Settings>),
      mute: ({ key, after }) => (after ? mutes.addSaved(after) : mutes.undo(key)),
      preference: ({ key, after }) =>
        after ? preferences.addSaved(after) : store.preferences.undo(key),
      sender: ({ key, after }) => store.senderKinds.set(key, after ?? null),
    };
    const write = <P extends Part>(change: Change<P>): void => writers[change.part](change);
    changes.forEach(write);
    const all = new Map([...rules.list(), ...changedRules].map((rule) => [rule.id, rule]));
    rules.save(changedRules, inOrderOf([...all.values()], order));
    if (changes.some(({ part }) => part === 'mute')) {
      mutes.applyToStored();
    }
  }

  private putDestination({ key, after }: Change<'destination'>): void {
    const { destinations } = this.parts.store;
    if (after) {
      destinations.save({ ...after, id: crypto.randomUUID(), sealedSecret: '' });
    } else {
      destinations.delete(destinations.findByName(key)?.id ?? '');
    }
  }
}

function withoutSignIn({ id, oauth, addedAt: _, ...fields }: Account): PartValues['account'] {
  const client = oauth && {
    service: oauth.service,
    clientId: oauth.clientId,
    tenant: oauth.tenant,
  };
  return { id, ...fields, oauth: client };
}
