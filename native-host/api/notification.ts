import * as z from 'zod';
import { problemSchema } from './problem.ts';

/** Where a click leads: a link, or a route of Rulie's own full page. */
export const targetSchema = z.union([
  z.object({ url: z.string() }),
  z.object({ route: z.string() }),
]);

export const mailSummarySchema = z.object({
  id: z.string(),
  accountId: z.string(),
  account: z.string(),
  from: z.object({ name: z.string(), address: z.string() }),
  subject: z.string(),
  arrivedAt: z.number(),
  target: targetSchema,
});

export const mailContentSchema = mailSummarySchema.extend({
  to: z.string(),
  cc: z.string(),
  /** Null, with a `problem`, when the server could not give the text. */
  text: z.string().nullable(),
  problem: problemSchema.nullable(),
});

export const pendingSchema = z.object({
  id: z.string(),
  ruleId: z.string(),
  rule: z.string(),
  due: z.number(),
  /** Its rule or account is switched off. */
  suspended: z.boolean(),
  mail: mailSummarySchema,
});

export const notificationSchema = z.object({
  id: z.string(),
  kind: z.enum(['mail', 'digest', 'summary', 'notice']),
  title: z.string(),
  message: z.string(),
  rules: z.array(z.string()),
  count: z.number(),
  /** The first three of `count`. */
  mails: z.array(mailSummarySchema),
});

export type Target = z.infer<typeof targetSchema>;
export type MailSummary = z.infer<typeof mailSummarySchema>;
export type MailContent = z.infer<typeof mailContentSchema>;
export type Pending = z.infer<typeof pendingSchema>;
export type Notification = z.infer<typeof notificationSchema>;
