import * as z from 'zod';
import { ERROR_CODES, type Problem, STEPS } from '../base/errors.ts';
import { wordsSchema } from './words.ts';

export const problemSchema: z.ZodType<Problem> = z.object({
  code: z.enum(ERROR_CODES),
  message: z.string(),
  remedy: z.string(),
  words: z.object({ message: wordsSchema, remedy: wordsSchema }).optional(),
  command: z.string().optional(),
  field: z.object({ key: z.string(), fault: z.string(), words: wordsSchema.optional() }).optional(),
  fingerprint: z.string().optional(),
  step: z.enum(STEPS).optional(),
  retryAt: z.number().optional(),
});
