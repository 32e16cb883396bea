import { MINUTE } from '../native-host/base/durations.ts';

export interface SampleMail {
  from: string;
  subject: string;
  text: string;
  /** Where it is not the demo's address alone. */
  to?: string;
  /** Further header lines. */
  headers?: string[];
  /** How long the demo's user takes to answer it, if they do. */
  answeredAfter?: number;
}

export const DEMO_ADDRESS = 'you@demo.example';

const OF_A_LIST = ['List-Unsubscribe: <mailto:leave@demo.example>'];

/** What lies in the Sent folder. */
export const SENT_MAIL = { id: '<radiator@demo.example>', to: 'office@plumber.example' };

/** In the order of their arrival. Each of the first run's rules takes some. */
export const SAMPLE_MAIL: SampleMail[] = [
  {
    from: 'Mum <mum@family.example>',
    subject: 'Lunch on Sunday?',
    text: "We are cooking on Sunday, from one o'clock.\nCan you come, and bring the big dish back?",
    answeredAfter: 12 * MINUTE,
  },
  {
    from: 'Shoe shop <offers@shoes.example>',
    subject: 'Last chance: 20% off everything',
    text: 'The sale ends at midnight, as it did last week.',
    headers: OF_A_LIST,
  },
  {
    from: 'Airline <no-reply@air.example>',
    subject: 'Your flight on Friday is cancelled',
    text: 'We are sorry. There are seats on the flights at 14:05 and 18:40.',
  },
  {
    from: 'Your bank <security@bank.example>',
    subject: 'Your sign-in code is 482 913',
    text: 'The code is good for ten minutes. Please do not reply to this message.',
  },
  {
    from: 'Project office <office@work.example>',
    to: 'all@work.example',
    subject: 'Notes from the review',
    text: 'Hi all,\nthe notes are in the usual folder. Room 4 is free again on Thursdays.',
    answeredAfter: 180 * MINUTE,
  },
  {
    from: 'The Morning Brief <brief@news.example>',
    subject: 'Five things to know today',
    text: 'Rain in the west, a new bridge, and three more.\n\nUnsubscribe at any time.',
    headers: OF_A_LIST,
  },
  {
    from: 'Your bank <security@bank.example>',
    subject: 'Your account has been locked',
    text: 'Send us your card number to open it again.',
    headers: [
      'Authentication-Results: mx.demo.example; dmarc=fail header.from=bank.example',
      'Reply-To: help@bank-desk.example',
    ],
  },
  {
    from: 'Library <no-reply@library.example>',
    subject: 'Your sign-in link',
    text: 'Use this link to sign in. It expires in ten minutes.\nhttps://library.example/in/7f3a',
  },
  {
    from: 'Grandpa <grandpa@family.example>',
    subject: 'Photos from the lake',
    text: 'Which do you like best? I go for those without my thumb in them.',
  },
  {
    from: 'Parcel service <no-reply@parcels.example>',
    subject: 'Your parcel is on its way',
    text: 'It should reach you tomorrow between nine and noon.',
  },
  {
    from: `The plumber <${SENT_MAIL.to}>`,
    subject: 'Re: The radiator',
    text: 'Friday at eight suits us.',
    headers: [`In-Reply-To: ${SENT_MAIL.id}`],
    answeredAfter: 45 * MINUTE,
  },
];

export function sampleAt(index: number): SampleMail {
  return SAMPLE_MAIL[index % SAMPLE_MAIL.length] as SampleMail;
}

/** A newsletter, or word of a parcel. */
export function routineAt(index: number): SampleMail {
  const routine = SAMPLE_MAIL.filter(
    ({ from, headers }) => headers === OF_A_LIST || from.includes('parcels'),
  );
  return routine[index % routine.length] as SampleMail;
}
