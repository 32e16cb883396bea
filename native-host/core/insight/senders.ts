import type { Sender } from '../../api/insight.ts';
import { domainOf } from '../../api/providers.ts';
import { shorten } from '../../base/display-text.ts';
import { LIMITS } from '../../base/limits.ts';
import { foldText } from '../../rules/fold-text.ts';
import type { Recent } from './recent-mail.ts';

const SUGGESTIONS = 12;

/** The most frequent recent senders that fit what is typed, and the domains that several share. */
export function suggestSenders(recents: Recent[], typed: string): Sender[] {
  const senders = new Map<string, Sender>();
  for (const { name, address } of recents.flatMap(({ mail }) => mail.headers.from.slice(0, 1))) {
    const term = address.toLowerCase();
    const sender = senders.get(term) ?? { term, name: shorten(name, 60), count: 0 };
    sender.count += 1;
    senders.set(term, sender);
  }
  const usable = [...senders.values()].filter(
    ({ term }) => term.includes('@') && term.length <= LIMITS.charactersPerTerm,
  );
  const wanted = foldText(typed);
  return [...sharedDomains(usable), ...usable]
    .filter(({ term, name }) => term.includes(wanted) || foldText(name).includes(wanted))
    .sort((a, b) => b.count - a.count)
    .slice(0, SUGGESTIONS);
}

function sharedDomains(senders: Sender[]): Sender[] {
  const domains = new Map<string, Sender & { senders: number }>();
  for (const { term: address, count } of senders) {
    const term = `@${domainOf(address)}`;
    const domain = domains.get(term) ?? { term, name: '', count: 0, senders: 0 };
    domains.set(term, { ...domain, count: domain.count + count, senders: domain.senders + 1 });
  }
  return [...domains.values()]
    .filter((domain) => domain.senders > 1)
    .map(({ term, name, count }) => ({ term, name, count }));
}
