import * as z from 'zod';
import { savedRuleSchema } from '../rules/files/schema.ts';

const id = z.string().max(200);
const formatSchema = z.enum(['rulie', 'gmail', 'thunderbird']);

/** A foreign filter that Rulie cannot express. */
const leftOutSchema = z.object({ name: z.string(), source: z.string(), reason: z.string() });

const findings = {
  format: formatSchema,
  leftOut: z.array(leftOutSchema),
  warnings: z.array(z.string()),
};

/** What a file holds, with nothing saved yet. */
export const importReviewSchema = z.object({
  ...findings,
  rules: z.array(
    z.object({ rule: savedRuleSchema, isKnown: z.boolean(), canExclude: z.boolean() }),
  ),
});

export const importRequestSchema = z.object({
  text: z.string(),
  /** The ids, from the review, of the filters that are to become excludes and not rules. */
  asExcludes: z.array(id).optional(),
  /** The rule that takes those. With none named, a new rule for all other mail does. */
  into: id.optional(),
});

export const importReportSchema = z.object({
  added: z.number(),
  replaced: z.number(),
  unchanged: z.number(),
  ...findings,
});

export type ForeignFormat = Exclude<z.infer<typeof formatSchema>, 'rulie'>;
export type LeftOut = z.infer<typeof leftOutSchema>;
export type ImportReview = z.infer<typeof importReviewSchema>;
export type ImportRequest = z.infer<typeof importRequestSchema>;
export type ImportReport = z.infer<typeof importReportSchema>;
