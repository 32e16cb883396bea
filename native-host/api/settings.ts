import * as z from 'zod';

function seconds(least: number, most: number): z.ZodNumber {
  const error = `must be a whole number of seconds from ${least} to ${most}`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export const settingsSchema = z.strictObject({
  mailCheckSeconds: seconds(5, 3600),
  schedulerSeconds: seconds(1, 3600),
  theme: z.enum(['system', 'light', 'dark']),
  hideSubjects: z.boolean(),
  /** Chrome has room for two of the three. */
  buttons: z.enum(['read,archive', 'read,snooze', 'archive,snooze']),
});

export type Settings = z.infer<typeof settingsSchema>;
