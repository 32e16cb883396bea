import * as z from 'zod';
import { PREFERENCES } from './actions.ts';

const text = z.string().max(2000);

/** What the user has said of a sender or a thread. */
export const preferenceSchema = z.object({
  id: z.string(),
  kind: z.enum(PREFERENCES),
  /** The sender's address, or the thread's subject. */
  name: text,
  /** Set where it is only for one sort of a machine's mail. `example` is the subject of such a mail. */
  sort: z.object({ topic: text.optional(), words: z.array(text), example: text }).optional(),
  createdAt: z.int().min(0).max(8.64e15),
});

/** Someone whom the user answers quickly. */
export const vipSuggestionSchema = z.object({
  name: z.string(),
  address: z.string(),
  answered: z.number(),
  answerTime: z.number(),
});

export type VipSuggestion = z.infer<typeof vipSuggestionSchema>;
export type Preference = z.infer<typeof preferenceSchema>;
