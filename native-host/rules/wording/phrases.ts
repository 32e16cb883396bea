import type { Weekday } from '../model.ts';
import { formatClockTime } from '../time/wall-clock.ts';

/** The pieces of a rule's sentence. The build adds them to the extension's English messages. */
export const PHRASES = {
  sentence: '$1: $2',
  pair: '$1, $2',
  and: '$1 and $2',
  or: '$1 or $2',
  but: '$1, but $2',
  quoted: '“$1”',
  bracketed: '($1)',
  withAttachment: 'with an attachment',
  more: '$1 more',
  allMail: 'All mail',
  mail: 'Mail $1',
  allOtherMail: 'All other mail',
  otherMail: 'Other mail $1',
  inAccounts: '$1, in $2',
  removedAccount: 'an account that is gone',
  except: '$1, except mail $2',
  fromNamed: 'from $1',
  toNamed: 'to $1',
  whose_from: 'whose sender $1',
  whose_to: 'whose recipient $1',
  whose_cc: 'whose Cc $1',
  whose_bcc: 'whose Bcc $1',
  whose_subject: 'whose subject $1',
  whose_body: 'whose body $1',
  whose_all: 'where any field $1',
  whose_list: 'whose mailing list $1',
  whose_attachment: 'with an attachment whose name $1',
  whose_header: 'whose header $2 $1',
  whose_folder: 'whose folder $1',
  kind_person: 'from a person',
  kind_newsletter: 'that is a newsletter',
  kind_automated: 'that is automated',
  kind_code: 'with a sign-in code',
  kind_signInLink: 'with a sign-in link',
  kind_alert: 'that is an alert',
  kind_needsMe: 'that needs me',
  kind_vip: 'from a VIP',
  kind_forged: 'with a forged sender',
  kind_invitation: 'that is an invitation',
  kind_direct: 'addressed only to me',
  kind_known: 'from someone I have written to',
  kind_reply: 'that answers mine',
  contains: 'contains $1',
  is: 'is $1',
  startsWith: 'starts with $1',
  endsWith: 'ends with $1',
  regex: 'matches $1',
  word: 'has the word $1',
  before: 'before $1',
  after: 'after $1',
  between: '$1–$2',
  not: 'not $1',
  onDays: 'on $1 $2',
  onWeekdays: 'on weekdays $1',
  atWeekends: 'at weekends $1',
  immediately: 'notify at once',
  never: 'never notify',
  at: 'one digest at $1',
  atSeveral: 'a digest at $1',
  everyMinute: 'a digest every minute',
  everyMinutes: 'a digest every $1 minutes',
  everyHour: 'a digest every hour',
  everyHours: 'a digest every $1 hours',
  holding: '$1, holding the rest for later',
  urgent: '$1, urgently',
  breakingThrough: '$1, even in quiet times',
  skipping: '$1, unless already notified',
  alsoSending: '$1; also send $2',
  sendAtOnce: 'to “$1”',
  sendAfter: 'to “$1” if still unread after $2',
  second: '1 second',
  seconds: '$1 seconds',
  minute: '1 minute',
  minutes: '$1 minutes',
  hour: '1 hour',
  hours: '$1 hours',
};

export type Phrase = keyof typeof PHRASES;

/** A language and a way of writing times. */
export interface Phrasing {
  say(phrase: Phrase, ...values: string[]): string;
  time(timeOfDay: number): string;
  day(day: Weekday): string;
}

export const ENGLISH: Phrasing = {
  say: (phrase, ...values) =>
    PHRASES[phrase].replace(/\$(\d)/g, (_, number: string) => values[Number(number) - 1] ?? ''),
  time: formatClockTime,
  day: (day) => day.charAt(0).toUpperCase() + day.slice(1),
};
