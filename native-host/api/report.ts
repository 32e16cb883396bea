import * as z from 'zod';
import { mailSummarySchema } from './notification.ts';

/** How well Rulie has done in the last seven days, by which mails the user has answered. */
export const reportSchema = z.object({
  /** The mail that came while its account was set up. */
  mails: z.number(),
  /** The notifications at the desk, digests included. */
  interruptions: z.number(),
  answered: z.number(),
  answeredAtOnce: z.number(),
  /** The other answered mails, newest first. */
  misses: z.array(
    z.object({
      mail: mailSummarySchema,
      /** `held` by a pause or by hours. `seenFirst`: the user got to it before Rulie could tell of it. */
      cause: z.enum(['waited', 'held', 'seenFirst', 'muted']),
      /** The rules would tell of such a mail at once now. */
      isCorrected: z.boolean(),
    }),
  ),
  /** The senders who interrupt and whom the user never answers, the loudest first, each with their newest such mail. */
  unanswered: z.array(
    z.object({ mail: mailSummarySchema, count: z.number(), isCorrected: z.boolean() }),
  ),
  /** The accounts whose sent mail could not be read, so that answers may be missing. */
  unread: z.array(z.string()),
});

export type Report = z.infer<typeof reportSchema>;
