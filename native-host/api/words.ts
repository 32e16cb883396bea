import * as z from 'zod';
import { inEnglish } from '../words/english.ts';
import type { Words } from '../words/words.ts';

/** Only the host makes words, so their inner shape is not checked. */
export const wordsSchema = z.custom<Words>();

/** Remarks on a file: in English, and for showing in the user's language. */
export const warningsShape = { warnings: z.array(z.string()), warningWords: z.array(wordsSchema) };

export type Warnings = { warnings: string[]; warningWords: Words[] };

export function inBothForms(warningWords: Words[]): Warnings {
  return { warnings: warningWords.map(inEnglish), warningWords };
}
