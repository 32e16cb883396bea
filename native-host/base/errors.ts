/** Each code with its usual remedy. Clients branch on codes, so a code is never renamed or removed. */
export const REMEDIES = {
  BAD_FRAME: 'Send a 4-byte length, then that many bytes of UTF-8 JSON.',
  BAD_REQUEST: 'Correct the value and try again.',
  UNKNOWN_METHOD: 'Update Rulie so that the extension and the host are the same version.',
  UNSUPPORTED_PROTOCOL: 'Update the host: run install/install.sh from the newest Rulie.',
  NOT_FOUND: 'It may have been removed. List what is there and try again.',
  LIMIT_EXCEEDED: 'Remove some, or make it smaller, and try again.',
  INVALID_RULE: 'Correct the rule and try again. Nothing was changed.',
  RULE_CHANGED: 'Look at the rule as it is now, and make your change again.',
  BAD_FILE: 'Check the path and that the file is of the right kind.',
  ACCOUNT_EXISTS: 'Edit the account that is already there.',
  PASSWORD_REQUIRED: 'Enter the password again in Accounts.',
  SERVER_NOT_FOUND: 'Check the spelling of the server name, and that you are online.',
  CONNECTION_FAILED: 'Check that you are online, and the server name, port and security.',
  INSECURE_CONNECTION: 'Choose TLS (usually port 993) or STARTTLS (usually port 143).',
  CERTIFICATE_UNTRUSTED:
    'Check the server name. If you run this server yourself, compare the fingerprint and confirm it.',
  SIGN_IN_REFUSED:
    'Check the user name, then enter the password again in Accounts. Many providers want an app password.',
  CLIENT_REQUIRED:
    'Register an app as docs/providers.md or the account form shows, and sign in with its client id.',
  ADMIN_CONSENT_REQUIRED: 'Ask an administrator to approve the app, then sign in again.',
  SIGN_IN_ABANDONED: 'Start the sign-in again.',
  SERVER_BUSY: 'This usually passes by itself. Try again in a few minutes.',
  FOLDER_UNAVAILABLE: 'Choose the folders again in Accounts.',
  MAIL_UNAVAILABLE: 'Look for the mail in your mail program.',
  ACTION_FAILED: 'Do it in your mail program.',
  DESTINATION_EXISTS: 'Choose another name, or change that one in Settings.',
  DESTINATION_FAILED: 'Check its URL and token, and that its server is running.',
  KEYCHAIN_LOCKED: 'Unlock your keychain. Rulie then carries on by itself.',
  KEYCHAIN_UNAVAILABLE: 'Install what the message names, or enter the password again.',
  DATABASE_TOO_NEW: 'Update Rulie. The data was left untouched.',
  DATABASE_DAMAGED:
    'Restore the file from a backup, or move it aside to start afresh. Rulie has not changed it.',
  STORAGE_FAILED: 'Free some disk space and check that you may write to the data folder.',
  HOST_UNAVAILABLE: 'Run "rulie install", or install/install.sh in the Rulie folder.',
  NODE_CHANGED: 'Run "rulie install". Your accounts and rules stay.',
  FILE_BLOCKED:
    'Right-click the downloaded zip, choose Properties, tick "Unblock", then unpack it and install again. If that does not help, Smart App Control, a virus scanner or your administrator forbids unsigned programs.',
  ENGINE_RESTARTED: 'Check whether the change was made, and try again if not.',
  NOWHERE_TO_SHOW:
    'Open a browser that has Rulie and allow its notifications, or run "rulie watch" on a desktop with a notification service.',
  ENGINE_UNRESPONSIVE: 'Resume that process, or end it.',
  INTERNAL: 'Try again. If it keeps happening, report it with rulie.log from the data folder.',
} as const;

export type ErrorCode = keyof typeof REMEDIES;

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

/** An error as it crosses the API. */
export interface Problem {
  code: ErrorCode;
  message: string;
  remedy: string;
  /** The command or option that does the remedy. Pages leave it out. */
  command?: string;
  /** For a value that was refused: its key, and what is wrong with it. A form has its own name for the key. */
  field?: { key: string; fault: string };
  /** With CERTIFICATE_UNTRUSTED: the SHA-256 fingerprint for the user to confirm. */
  fingerprint?: string;
  /** For a fault in reaching a mailbox: the step that failed. */
  step?: Step;
  /** With SERVER_BUSY and DESTINATION_FAILED: the server has asked not to be contacted before this time. */
  retryAt?: number;
}

export class RulieError extends Error {
  readonly code: ErrorCode;
  readonly problem: Problem;

  constructor(code: ErrorCode, message: string, extra: Partial<Problem> = {}) {
    super(message);
    this.code = code;
    const command = extra.remedy ? undefined : COMMANDS[code];
    this.problem = {
      remedy: REMEDIES[code],
      command,
      step: STEP_OF[code],
      ...extra,
      code,
      message,
    };
  }

  static from(problem: Problem): RulieError {
    return new RulieError(problem.code, problem.message, problem);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof RulieError) {
    return error.problem;
  }
  const cause = error instanceof Error ? error.message : String(error);
  return new RulieError('INTERNAL', `Something went wrong inside Rulie: ${cause}`).problem;
}

/** For where there may be no page to go to. */
export function remedyWithCommand({
  remedy,
  command,
}: Pick<Problem, 'remedy' | 'command'>): string {
  return command ? `${remedy} On the command line, that is "${command}".` : remedy;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}
