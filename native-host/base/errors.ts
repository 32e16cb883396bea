import { inEnglish } from '../words/english.ts';
import { phrase, sentences, type Words } from '../words/words.ts';

/** Clients branch on codes, so a code is never renamed or removed. */
export const ERROR_CODES = [
  'BAD_FRAME',
  'BAD_REQUEST',
  'UNKNOWN_METHOD',
  'UNSUPPORTED_PROTOCOL',
  'NOT_FOUND',
  'LIMIT_EXCEEDED',
  'INVALID_RULE',
  'RULE_CHANGED',
  'BAD_FILE',
  'ACCOUNT_EXISTS',
  'PASSWORD_REQUIRED',
  'SERVER_NOT_FOUND',
  'CONNECTION_FAILED',
  'INSECURE_CONNECTION',
  'CERTIFICATE_UNTRUSTED',
  'SIGN_IN_REFUSED',
  'CLIENT_REQUIRED',
  'ADMIN_CONSENT_REQUIRED',
  'SIGN_IN_ABANDONED',
  'SERVER_BUSY',
  'FOLDER_UNAVAILABLE',
  'MAIL_UNAVAILABLE',
  'ACTION_FAILED',
  'DESTINATION_EXISTS',
  'DESTINATION_FAILED',
  'KEYCHAIN_LOCKED',
  'KEYCHAIN_UNAVAILABLE',
  'DATABASE_TOO_NEW',
  'DATABASE_DAMAGED',
  'STORAGE_FAILED',
  'HOST_UNAVAILABLE',
  'NODE_CHANGED',
  'FILE_BLOCKED',
  'ENGINE_RESTARTED',
  'NOWHERE_TO_SHOW',
  'ENGINE_UNRESPONSIVE',
  'INTERNAL',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** What does the usual remedy on the command line. */
const COMMANDS: Partial<Record<ErrorCode, string>> = {
  PASSWORD_REQUIRED: 'rulie accounts update',
  SIGN_IN_REFUSED: 'rulie accounts update',
  FOLDER_UNAVAILABLE: 'rulie accounts update',
  DESTINATION_EXISTS: 'rulie destinations update',
};

/** The steps of reaching a mailbox, in their order. */
export const STEPS = ['name', 'connection', 'certificate', 'sign-in', 'folder'] as const;
export type Step = (typeof STEPS)[number];

const STEP_OF: Partial<Record<ErrorCode, Step>> = {
  SERVER_NOT_FOUND: 'name',
  CONNECTION_FAILED: 'connection',
  INSECURE_CONNECTION: 'connection',
  CERTIFICATE_UNTRUSTED: 'certificate',
  SIGN_IN_REFUSED: 'sign-in',
  ADMIN_CONSENT_REQUIRED: 'sign-in',
  SERVER_BUSY: 'sign-in',
  FOLDER_UNAVAILABLE: 'folder',
};

export interface ProblemWords {
  message: Words;
  remedy: Words;
}

/** An error as it crosses the API. Its `message` and `remedy` are English. */
export interface Problem {
  code: ErrorCode;
  message: string;
  remedy: string;
  /** The same two for showing in the user's language. */
  words?: ProblemWords;
  /** The command or option that does the remedy. Pages leave it out. */
  command?: string;
  /** For a value that was refused: its key, and what is wrong with it. A form has its own name for the key. */
  field?: { key: string; fault: string; words?: Words };
  /** With CERTIFICATE_UNTRUSTED: the SHA-256 fingerprint for the user to confirm. */
  fingerprint?: string;
  /** For a fault in reaching a mailbox: the step that failed. */
  step?: Step;
  /** With SERVER_BUSY and DESTINATION_FAILED: the server has asked not to be contacted before this time. */
  retryAt?: number;
}

export type ErrorDetails = Omit<Problem, 'code' | 'message' | 'remedy' | 'words'> & {
  remedy?: Words;
};

/** A plain string as its message is for what only the command line or a program can meet. */
export class RulieError extends Error {
  readonly code: ErrorCode;
  problem: Problem;

  constructor(code: ErrorCode, message: Words, details: ErrorDetails = {}) {
    super(inEnglish(message));
    const { remedy = usualRemedy(code) } = details;
    this.code = code;
    this.problem = {
      command: details.remedy ? undefined : COMMANDS[code],
      step: STEP_OF[code],
      ...details,
      code,
      message: this.message,
      remedy: inEnglish(remedy),
      words: { message, remedy },
    };
  }

  static from(problem: Problem): RulieError {
    return Object.assign(new RulieError(problem.code, problem.message), { problem });
  }
}

export function usualRemedy(code: ErrorCode): Words {
  return phrase(`remedy_${code}`);
}

export function withRemedy(problem: Problem, remedy: Words): Problem {
  return { ...problem, remedy: inEnglish(remedy), words: { ...wordsOfProblem(problem), remedy } };
}

export function problemOf(error: unknown): Problem {
  if (error instanceof RulieError) {
    return error.problem;
  }
  const cause = error instanceof Error ? error.message : String(error);
  return new RulieError('INTERNAL', phrase('error_internal', cause)).problem;
}

export function wordsOfProblem({ words, message, remedy }: Problem): ProblemWords {
  return words ?? { message, remedy };
}

/** What happened, and what to do. */
export function explanationOf(problem: Problem): Words {
  const { message, remedy } = wordsOfProblem(problem);
  return sentences(message, remedy);
}

/** The same for where there may be no page to go to. */
export function explanationWithCommand(problem: Problem): Words {
  return sentences(explanationOf(problem), commandHintOf(problem));
}

/** For the command line. */
export function remedyWithCommand(problem: Pick<Problem, 'remedy' | 'command'>): string {
  return inEnglish(sentences(problem.remedy, commandHintOf(problem)));
}

function commandHintOf({ command }: Pick<Problem, 'command'>): Words | undefined {
  return command && phrase('remedy_command', command);
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}
