import * as z from 'zod';

export const muteSchema = z.object({
  id: z.string(),
  kind: z.enum(['thread', 'sender']),
  /** The thread's subject, or the sender's address. */
  name: z.string(),
  createdAt: z.number(),
});

export type Mute = z.infer<typeof muteSchema>;
