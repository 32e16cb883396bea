import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { savedRuleSchema } from '../rules/files/schema.ts';
import { LANGUAGES } from '../words/languages.ts';
import { warningsShape, wordsSchema } from './words.ts';

const id = z.string().max(200);
const formatSchema = z.enum(['rulie', 'gmail', 'thunderbird']);

/** A foreign filter that Rulie cannot express. */
const leftOutSchema = z.object({
  name: z.string(),
  source: z.string(),
  reason: z.string(),
  reasonWords: wordsSchema,
});

const findings = {
  format: formatSchema,
  leftOut: z.array(leftOutSchema),
  ...warningsShape,
};

/** What a file holds, with nothing saved yet. */
export const importReviewSchema = z.object({
  ...findings,
  rules: z.array(
    z.object({
      rule: savedRuleSchema,
      effect: z.enum(['added', 'replaced', 'unchanged']),
      isKnown: z.boolean(),
      /** It is a filter that hides mail, and can be switched on as a rule that never notifies. */
      canExclude: z.boolean(),
      /** That is advised: the filter is at work in its program, and names the mail that it hides. */
      shouldExclude: z.boolean(),
    }),
  ),
});

export const importRequestSchema = z.object({
  text: z.string(),
  /** The ids, from the review, of the filters that are to silence their mail from now on. */
  asExcludes: z.array(id).optional(),
  /** Sets `stop` on each rule that is made from a filter. */
  stop: z.boolean().optional(),
  /** Arranges the rules along with it, as `rules.order` does. */
  order: z.array(id).max(LIMITS.rules).optional(),
  /** For the names of rules whose filters have none. English if it is left out. */
  language: z.enum(LANGUAGES).optional(),
  undoable: z.boolean().optional(),
});

export const importReportSchema = z.object({
  added: z.number(),
  replaced: z.number(),
  unchanged: z.number(),
  revisionId: z.int().optional(),
  ...findings,
});

export type ForeignFormat = Exclude<z.infer<typeof formatSchema>, 'rulie'>;
export type LeftOut = z.infer<typeof leftOutSchema>;
export type ImportReview = z.infer<typeof importReviewSchema>;
export type ImportRequest = z.infer<typeof importRequestSchema>;
export type ImportReport = z.infer<typeof importReportSchema>;
