export interface SampleMail {
  from: string;
  subject: string;
  text: string;
  /** Further header lines. */
  headers?: string[];
}

const OF_A_LIST = ['List-Unsubscribe: <mailto:leave@demo.example>'];

/** What lies in the Sent folder. */
export const SENT_MAIL = { id: '<radiator@demo.example>', to: 'office@plumber.example' };

/** In the order of their arrival: one for each sample rule early on, and some for none. */
export const SAMPLE_MAIL: SampleMail[] = [
  {
    from: 'Mum <mum@family.example>',
    subject: 'Lunch on Sunday?',
    text: "We are cooking on Sunday, from one o'clock.\nCome if you can, and bring the big dish back.",
  },
  {
    from: 'Shoe shop <offers@shoes.example>',
    subject: 'Last chance: 20% off everything',
    text: 'The sale ends at midnight, as it did last week.',
    headers: OF_A_LIST,
  },
  {
    from: 'The Morning Brief <brief@news.example>',
    subject: 'Five things to know today',
    text: 'Rain in the west, a new bridge, and three more.\n\nUnsubscribe at any time.',
    headers: OF_A_LIST,
  },
  {
    from: 'Your bank <security@bank.example>',
    subject: 'Your sign-in code is 482 913',
    text: 'The code is good for ten minutes. Please do not reply to this message.',
  },
  {
    from: 'Garden Weekly <letter@garden.example>',
    subject: 'What to sow this month',
    text: 'Broad beans, garlic and thyme.\n\nUnsubscribe at any time.',
  },
  {
    from: 'Project office <office@work.example>',
    subject: 'Review moved to Thursday',
    text: 'The room was taken, so the review is now on Thursday at ten.',
  },
  {
    from: 'Build server <builds@work.example>',
    subject: 'Nightly build passed',
    text: 'All checks passed.',
    headers: ['Auto-Submitted: auto-generated'],
  },
  {
    from: 'Grandpa <grandpa@family.example>',
    subject: 'Photos from the lake',
    text: 'The best ones are those without my thumb in them.',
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
  },
];

export function sampleAt(index: number): SampleMail {
  return SAMPLE_MAIL[index % SAMPLE_MAIL.length] as SampleMail;
}
