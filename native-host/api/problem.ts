import * as z from 'zod';
import { type ErrorCode, type Problem, REMEDIES, STEPS } from '../base/errors.ts';

export const problemSchema: z.ZodType<Problem> = z.object({
  code: z.enum(Object.keys(REMEDIES) as ErrorCode[]),
  message: z.string(),
  remedy: z.string(),
  command: z.string().optional(),
  field: z.object({ key: z.string(), fault: z.string() }).optional(),
  fingerprint: z.string().optional(),
  step: z.enum(STEPS).optional(),
  retryAt: z.number().optional(),
});
