import { flatten } from '../../base/word-list.ts';
import { type MailHeaders, senderOf } from '../mail.ts';

/** What tells one sort of a machine's mail from another: its fraud checks from its statements. */
export interface Sort {
  /** The kind of alert that it was taken for, or its mailing list. */
  topic?: string;
  /** The words of its subject that say something. */
  words: string[];
}

const FILLERS = new Set(
  `the your you has have been was for from with and this that new are our now
  der die das dein deine ihr ihre ist wurde von fur mit und neue
  votre vos les des est ete pour avec sur une nouveau nouvelle
  tus sus los las del con por para una nuevo nueva`.split(/\s+/),
);

const GRAVE_TOPICS = ['security', 'fraud', 'payment'];

export function sortOf(headers: MailHeaders): Sort {
  const { subject, list, traits } = headers;
  const wordsIn = (text: string): string[] =>
    flatten(text.slice(0, 300)).match(/\p{L}{3,}/gu) ?? [];
  const ownName = wordsIn(senderOf(headers).name);
  const words = wordsIn(subject).filter((word) => !FILLERS.has(word) && !ownName.includes(word));
  const listId = traits?.authorship.kind === 'newsletter' ? list?.[0]?.address : undefined;
  const topic = traits?.isMention ? 'mention' : (traits?.wording?.alert ?? listId);
  return { topic, words: [...new Set(words)] };
}

/** Where both have a topic, that decides. */
export function isSameSort(one: Sort, other: Sort): boolean {
  return one.topic && other.topic ? one.topic === other.topic : hasLikeSubject(one, other);
}

/** Putting one mail off must not silence a graver one, so this asks for more than `isSameSort` does. */
export function isPutOffWith(demoted: Sort, other: Sort): boolean {
  const isGrave = GRAVE_TOPICS.includes(other.topic ?? '');
  return other.topic
    ? other.topic === demoted.topic && (!isGrave || hasLikeSubject(demoted, other))
    : hasLikeSubject(demoted, other);
}

/** Subjects from one template begin alike, or share most of their words. */
function hasLikeSubject(one: Sort, other: Sort): boolean {
  const shared = one.words.filter((word) => other.words.includes(word)).length;
  const startOf = ({ words }: Sort): string => words.slice(0, 2).join();
  return startOf(one) === startOf(other) || shared > (one.words.length + other.words.length) / 4;
}
