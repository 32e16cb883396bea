import { HOUR, MINUTE, SECOND } from './durations.ts';

/** How long rules wait for a mail that the server does not hand over, before it notifies anyway. */
export const UNREADABLE_AFTER = 15 * MINUTE;

/** How long a mail's kind waits for its text, before it is judged from the headers alone. */
export const TEXT_WAIT = 10 * SECOND;

/** How long after its mail's arrival a sign-in code is offered. */
export const CODE_LIFETIME = 15 * MINUTE;

/** How long the user is offered to undo an action on mail, or the removal of an account. */
export const UNDO_WITHIN = HOUR;

const KB = 1024;
const MB = 1024 * KB;

/** Every size limit of the product. Past one, the answer is a refusal that names it. */
export const LIMITS = {
  /** Each account costs up to two connections. */
  accounts: 50,
  charactersPerAccountName: 100,
  /** Without LIST-STATUS each folder costs a command, so very many would make a check endless. */
  foldersPerAccount: 200,

  /** Each destination has a queue and a timer of its own. */
  destinations: 20,
  charactersPerDestinationName: 100,

  /** Of a Sent folder, this many of the newest mails are read. */
  sentMails: 5000,
  /** Of the inbox and of the archive, this many of the newest mails are counted. */
  countedMails: 1000,

  /** Every rule is tried on every mail; these keep that quick. */
  rules: 1000,
  filtersPerRule: 100,
  timeframesPerRule: 1000,
  digestsPerDay: 100,
  termsPerFilter: 1000,
  charactersPerTerm: 1000,
  regexSteps: 2000,
  charactersPerName: 1000,
  rulesFileBytes: 5 * MB,
  /** An export spells out ids and defaults, which can nearly treble a file. All saved rules fit in it. */
  exportBytes: 15 * MB,

  /** A mail is cut at these, not refused: a sender must not be able to exhaust memory. */
  headerBytes: 256 * KB,
  textBytes: 256 * KB,
  textParts: 200,
  attachmentNames: 1000,
  references: 200,
  partsPerLevel: 1000,

  /** Browsers close the port on a larger frame from the host. */
  frameFromHostBytes: MB,
  /** Room for the largest rules file after JSON escaping. */
  frameToHostBytes: 32 * MB,
  /** A page of a list ends at whichever comes first. */
  pageItems: 500,
  pageBytes: 512 * KB,
} as const;

/** Mail of this age can still get a reminder. */
export const LOOKS_BACK = 14 * 24 * HOUR;
