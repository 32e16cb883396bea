export const ACTIONS = ['read', 'archive', 'snooze'] as const;
export type Action = (typeof ACTIONS)[number];

/** A notification's buttons are only ever of the first three, which released extensions know. */
export const MAIL_ACTIONS = [...ACTIONS, 'muteThread', 'muteSender', 'undo'] as const;
export type MailAction = (typeof MAIL_ACTIONS)[number];

/** The actions that are carried out on the mail server. */
export type ServerAction = Exclude<Action, 'snooze'>;

export const ACTION_WORDS: Record<Action, string> = {
  read: 'Mark read',
  archive: 'Archive',
  snooze: 'Snooze 1 hour',
};

/** Stands for the rule in a pending notification that the user has put off. */
export const SNOOZE = { id: 'snooze', name: 'Snoozed', usualMs: 3_600_000 };
