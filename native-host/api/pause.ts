/** The end of a pause that lasts until the user resumes: the last moment that a date can hold. */
export const PAUSED_FOR_GOOD = 8.64e15;

export const HOLD_CAUSES = ['pause', 'quietHours', 'accountHours'] as const;
export type HoldCause = (typeof HOLD_CAUSES)[number];
