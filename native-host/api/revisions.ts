import * as z from 'zod';

/** What a user sets up, and what a backup holds. */
export const PARTS = [
  'account',
  'destination',
  'rule',
  'setting',
  'mute',
  'preference',
  'sender',
] as const;

/** A change of the set-up that can still be undone. */
export const revisionSchema = z.object({
  id: z.int(),
  at: z.number(),
  cause: z.enum(['delete', 'import', 'restore']),
  /** The name of the deleted rule. */
  name: z.string().optional(),
});

export type Part = (typeof PARTS)[number];
export type Revision = z.infer<typeof revisionSchema>;
