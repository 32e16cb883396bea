import { type Mail, type Relations, senderAddressOf } from '../mail.ts';
import type { Kind } from '../model.ts';
import { findCues } from './attention/cues.ts';
import { signsOf, weightOf } from './attention/needs-me.ts';
import { findRoleName } from './authorship/vocabulary.ts';
import { authorshipOf, isOfKind } from './kinds.ts';

/** The first that holds decides. A person's mail stands between the last of these and a machine's. */
const BY_KIND: [Kind, number][] = [
  ['code', 300],
  ['signInLink', 300],
  ['alert', 200],
];
const OF_A_VIP = 400;
const OF_A_PERSON = 50;
const NEEDED = 50;

/** Orders the mails of a digest, by whatever has been read of them. */
export function importanceOf(mail: Omit<Mail, 'text'> & { relations: Relations }): number {
  const { headers, relations } = mail;
  if (headers.isForged) {
    return -1;
  }
  if (relations.preferred().isVip) {
    return OF_A_VIP;
  }
  const [, byKind] = BY_KIND.find(([kind]) => isOfKind(kind, mail)) ?? [];
  if (byKind) {
    return byKind;
  }
  const [mailbox = ''] = senderAddressOf(headers).split('@');
  const ifUnlisted = findRoleName(mailbox) || /no-?reply/.test(mailbox) ? 'automated' : 'person';
  const author = authorshipOf(mail)?.kind ?? (headers.canUnsubscribe ? 'newsletter' : ifUnlisted);
  if (author !== 'person') {
    return author === 'automated' ? 1 : 0;
  }
  const wording = headers.traits?.wording ?? {
    cues: findCues(headers.subject.slice(0, 300), []),
    addressees: [],
  };
  const weight = weightOf(signsOf(headers, relations.dealings(), wording));
  return OF_A_PERSON + weight + (isOfKind('needsMe', mail) ? NEEDED : 0);
}
