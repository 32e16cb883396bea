import { seededRandom } from '../support/random.ts';
import { filter, rule } from '../support/rules.ts';

const random = seededRandom(7);
const LETTERS = 'eeeeettttaaaaoooiiinnnssshhrrddllcumwfgypbvk';
const word = () =>
  Array.from(
    { length: 3 + random() * 7 },
    () => LETTERS[Math.floor(random() * LETTERS.length)],
  ).join('');
const WORDS = Array.from({ length: 3000 }, word);

/** Words with the letter frequencies of English, the common ones coming up again and again. */
export function prose(length) {
  let text = '';
  while (text.length < length) {
    text += `${WORDS[Math.floor(random() ** 3 * WORDS.length)]}${random() < 0.1 ? '.\r\n' : ' '}`;
  }
  return text;
}

/** Each looks for a sender and for two phrases in the whole mail, and so has to read its body. */
export function searchingRules(count) {
  const phrase = () => `${word()} ${word()}`;
  return Array.from({ length: count }, (_, index) =>
    rule(`Rule ${index}`, {
      filters: [
        filter('from', 'endsWith', `@${word()}.example`),
        filter('all', 'contains', [phrase(), phrase()]),
      ],
    }),
  );
}

export function dropMails(mailbox, count, arrivalOf = () => undefined) {
  for (let index = 0; index < count; index += 1) {
    const from = `Sender ${index % 300} <sender${index % 300}@${WORDS[index % 40]}.example>`;
    mailbox.drop(
      { from, subject: prose(40).replaceAll('\r\n', ' '), body: prose(1000) },
      { arrivedAt: arrivalOf(index) },
    );
  }
}
