import type { Sender } from '../../api/insight.ts';
import { domainOf } from '../../api/providers.ts';
import { shorten } from '../../base/display-text.ts';
import { groupBy } from '../../base/group-by.ts';
import { LIMITS } from '../../base/limits.ts';
import { foldText } from '../../rules/fold-text.ts';
import { senderOf } from '../../rules/mail.ts';
import type { Recent } from './recent-mail.ts';

const SUGGESTIONS = 12;

/** The most frequent recent senders that fit what is typed, and the domains that several share. */
export function suggestSenders(recents: Recent[], typed: string): Sender[] {
  const senders = recents.map(({ mail }) => senderOf(mail.headers));
  const usable = [...groupBy(senders, ({ address }) => address.toLowerCase())]
    .filter(([term]) => term.includes('@') && term.length <= LIMITS.charactersPerTerm)
    .map(([term, own]) => ({ term, name: shorten(own[0]?.name ?? '', 60), count: own.length }));
  const wanted = foldText(typed);
  return [...sharedDomains(usable), ...usable]
    .filter(({ term, name }) => term.includes(wanted) || foldText(name).includes(wanted))
    .sort((a, b) => b.count - a.count)
    .slice(0, SUGGESTIONS);
}

function sharedDomains(senders: Sender[]): Sender[] {
  const countOf = (own: Sender[]): number => own.reduce((sum, { count }) => sum + count, 0);
  return [...groupBy(senders, ({ term }) => `@${domainOf(term)}`)]
    .filter(([, own]) => own.length > 1)
    .map(([term, own]) => ({ term, name: '', count: countOf(own) }));
}
