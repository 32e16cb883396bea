/** The buttons that every notification of mail has. */
export const USUAL_ACTIONS = ['read', 'archive', 'snooze'] as const;

/** "Tell me at once next time" and "This could have waited". */
export const CORRECTIONS = ['promote', 'demote'] as const;
export type Correction = (typeof CORRECTIONS)[number];

/** The actions that can be buttons of a notification. */
export const ACTIONS = [...USUAL_ACTIONS, ...CORRECTIONS, 'notJunk'] as const;
export type Action = (typeof ACTIONS)[number];

/** The actions that say how much a sender's or a thread's mail matters from now on. */
export const PREFERENCES = [...CORRECTIONS, 'follow', 'vip'] as const;
export type PreferenceKind = (typeof PREFERENCES)[number];

export function isPreference(action: string | null | undefined): action is PreferenceKind {
  return PREFERENCES.some((each) => each === action);
}

/** Everything that can be done with a mail. */
export const MAIL_ACTIONS = [
  ...USUAL_ACTIONS,
  ...PREFERENCES,
  'dismiss',
  'delete',
  'notJunk',
  'muteThread',
  'muteSender',
  'undo',
] as const;
export type MailAction = (typeof MAIL_ACTIONS)[number];
export type Undoable = Exclude<MailAction, 'undo'>;

/**
 * The actions on the mail server, in the order in which they must run. The first two undo others.
 */
export const SERVER_ACTIONS = [
  'restore',
  'unread',
  'read',
  'notJunk',
  'archive',
  'delete',
] as const;
export type ServerAction = (typeof SERVER_ACTIONS)[number];

/** A notification's buttons: its actions, and Copy for a sign-in code. */
export const BUTTONS = [...ACTIONS, 'copy'] as const;
export type Button = (typeof BUTTONS)[number];

export function buttonsOf({
  actions,
  canCopyCode,
}: {
  actions: Action[];
  canCopyCode?: boolean;
}): Button[] {
  return canCopyCode ? ['copy', ...actions] : actions;
}

/** Stands for the rule in a pending notification that the user has put off. */
export const SNOOZE = { id: 'snooze', usualMs: 3_600_000 };

/** Stands for a rule's name in what that rule decided, once it is deleted. */
export const DELETED_RULE = 'Deleted rule';
