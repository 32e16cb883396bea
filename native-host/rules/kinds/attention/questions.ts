import { flatten, phraseFinder } from '../../../base/word-list.ts';
import type { MailHeaders } from '../../mail.ts';
import { findNoReplyName, findServiceName } from '../authorship/vocabulary.ts';
import { withoutSignature } from './cues.ts';
import { findCourtesy } from './people-phrases.ts';

/** Whoever wants an answer says so early. */
const CHARACTERS_READ = 2500;

/** Some mail programs mark a quote by nothing but its header fields, or its date and time. */
const QUOTE_HEADING = /^\s*(from|to|cc|subject|sent by):|\d\d\/\d\d\/\d{4} \d\d:\d\d/i;

const LIST_NAME =
  /^(all|everyone|staff|team|members|list|announce|discuss|devel?|users)@|[-_.](all|list|l|dev|devel|users|discuss|announce|team|staff|group)@|@(lists?|groups|mailman|listserv)\.|@googlegroups\.com$/;

/** Requests that are met by writing back. "Please" alone also asks for things that need no answer. */
const findWishForAnswer = phraseFinder(`
  let (me|us) know, (can|could|would|will) you, get back to (me|us), (tell|send|give) (me|us), (please|pls|kindly) (\\w+ )?(send|confirm|advise|review|approve|reply|respond|sign|provide|check|forward|share|update|comment), (i|we) need (your|you to)
  (kannst|könntest|würdest) du, (können|könnten|würden) sie, (könnt|könntet) ihr, (sag|gib|geben sie) … bescheid, melde dich, um (\\w+ )?rückmeldung, bitte … (schick~|send~|bestätig~|prüf~), (schick~|senden sie|bestätig~) … bitte
  (peux|pourrais)[- ]tu, (pouvez|pourriez)[- ]vous, (dis|dites|envoie|envoyez)[- ](moi|nous), merci de (me |nous |m')?(confirmer|envoyer|répondre|dire), tiens[- ]moi au courant
  podrías, podría, puedes, dime, dígame, avísame, (confírma|envía|mánda)me, por favor … (confirm~|enví~)`);

/** These have the form of a question or a request, and expect nothing back. */
const findAside = phraseFinder(String.raw`
  (let (me|us) know|tell me|call me|give me a call) (if|when|should) (you |there |(i|we) can |any|(this|that|it) (is|does)( not|n'?t))[^.!?\n]{0,80}, let (me|us) know of any, (if|any questions)[^.!?\n]{0,80}(let (me|us) know|call me)
  (hope|how are|how're|how is|how's|how was|what's up|what's new|who knew|who knows|guess what|can you believe|isn't|aren't)[^.!?\n]{0,40}\?+, (right|huh|eh|ok|okay|no|you know) ?\?+, (https?://|www\.)\S+`);

/** Whether a person's own lines ask for an answer. In doubt they do not, since a wrong reminder costs trust. */
export function wantsAnswer({ subject, traits }: MailHeaders, lines: string[]): boolean {
  const cues = traits?.wording?.cues ?? [];
  const isExcused = (['thanks', 'calendar', 'toAll'] as const).some((cue) => cues.includes(cue));
  if (isExcused || traits?.isInvitation) {
    return false;
  }
  const isOwnSubject = !/^(\[[^\]]*\] ?)?\p{L}{1,4} ?:/u.test(subject.slice(0, 300));
  const quoteStart = lines.findIndex((line) => QUOTE_HEADING.test(line.slice(0, 300)));
  const own = [
    isOwnSubject ? subject : '',
    ...withoutSignature(quoteStart < 0 ? lines : lines.slice(0, quoteStart)),
  ];
  const whole = flatten(own.join('\n').slice(0, CHARACTERS_READ));
  const said = [...findAside(whole), ...findCourtesy(whole)].reduce(
    (rest, phrase) => rest.replace(phrase, ' '),
    whole,
  );
  const asks = /[\p{L}\p{N})] ?[?？؟]/u.test(said);
  return asks || (findWishForAnswer(said).length > 0 && !cues.includes('noAction'));
}

/** By its address alone: a list, or a mailbox that nobody reads. */
export function seemsImpersonal(address: string): boolean {
  const [mailbox = ''] = address.split('@');
  return LIST_NAME.test(address) || Boolean(findNoReplyName(mailbox) ?? findServiceName(mailbox));
}
