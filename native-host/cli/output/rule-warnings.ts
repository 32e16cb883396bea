import type { RuleWarning } from '../../api/insight.ts';

type Words = [message: string, remedy: string];

/** The message completes "The rule …". */
export function wordRuleWarning({ kind, names, mend }: RuleWarning): Words {
  const plain = names.join(', ');
  const quoted = names.map((name) => `"${name}"`).join(', ');
  const moveUp = `Put it above ${quoted} with "rulie rules move"`;
  const words: Record<RuleWarning['kind'], Words> = {
    noAccount: [
      `cannot fire: it names only accounts that are not here${plain && ` (${plain})`}.`,
      'Add that account, or choose other accounts for the rule.',
    ],
    accountsOff: [
      `cannot fire: its accounts are switched off (${plain}).`,
      'Switch an account on, or choose other accounts for the rule.',
    ],
    folderNotWatched: [
      `cannot fire: no account watches the folder ${quoted}.`,
      'Add the folder to the account, or change the filter.',
    ],
    starved: [
      `cannot fire: ${quoted} takes all of its mail.`,
      mend?.above ? `${moveUp}.` : `Give ${quoted} a filter, or set "fallback" on it too.`,
    ],
    shadowed: [`got no mail last week: all of it went to ${quoted}.`, `${moveUp}.`],
    losesVips: [
      `leaves the mail of VIPs to ${quoted}, which does not send it on or repeat it.`,
      mend ? `${moveUp}.` : `Give ${quoted} the same "alsoSend".`,
    ],
    defeated: [
      `shares its mail with ${quoted}, which does not keep to its hours or schedule.`,
      `${moveUp} and set "stop" on it. Or set "stop" to false, if you want both.`,
    ],
    repeats: [
      `tells again of mail that ${quoted} notifies of.`,
      'Set "skipNotified" on it to hear of each mail once.',
    ],
    noSentFolder: [
      `needs a Sent folder, and ${plain} has none.`,
      'Have your mail program keep sent mail on the server, in a folder named Sent.',
    ],
    sentUnreadable: [
      `needs the Sent folder of ${plain}, which cannot be read just now.`,
      'Rulie keeps trying.',
    ],
    unknownDestination: [
      `names the unknown destination ${quoted}, and sends nothing there.`,
      'Add it with "rulie destinations add", or correct the name.',
    ],
  };
  return words[kind];
}
