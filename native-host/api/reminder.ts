import * as z from 'zod';

export const reminderSchema = z.object({
  id: z.string(),
  kind: z.enum(['awaitingReply', 'toAnswer']),
  accountId: z.string(),
  account: z.string(),
  subject: z.string(),
  /** The addresses of the others, and their names for a screen. */
  with: z.string(),
  withNames: z.string(),
  /** When the wait began. */
  since: z.number(),
  /** A hold may put its notification off beyond this. */
  due: z.number(),
});

/** A mail in a Sent folder. `id` names it to `reminders.add`. */
export const sentMailSchema = reminderSchema
  .pick({ id: true, accountId: true, subject: true, with: true, withNames: true })
  .extend({ sentAt: z.number() });

export type Reminder = z.infer<typeof reminderSchema>;
export type SentMailView = z.infer<typeof sentMailSchema>;
