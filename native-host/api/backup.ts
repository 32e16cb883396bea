import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { accountFieldsSchema } from './account.ts';
import { destinationSchema } from './destination.ts';
import { senderKindSchema } from './insight.ts';
import { muteSchema } from './mutes.ts';
import { oauthClientSchema } from './oauth.ts';
import { settingsSchema } from './settings.ts';

/** Rises when an older Rulie could no longer restore all of a backup. */
export const BACKUP_FORMAT = 1;

const text = z.string().max(2000);

/** It holds no password, token, client secret or URL of a destination. */
export const backupSchema = z.strictObject({
  rulieBackup: z.literal(BACKUP_FORMAT),
  accounts: z
    .array(
      accountFieldsSchema.extend({
        id: z.guid(),
        oauth: oauthClientSchema
          .omit({ clientSecret: true })
          .required({ clientId: true })
          .nullable(),
      }),
    )
    .max(LIMITS.accounts),
  /** Unparsed, so that the rule parser can word its own refusals. */
  rules: z.array(z.unknown()),
  settings: settingsSchema.partial(),
  mutes: z.array(
    muteSchema.extend({
      id: z.guid(),
      name: text,
      createdAt: z.int().min(0).max(8.64e15),
      keys: z.array(text),
    }),
  ),
  senders: z.array(senderKindSchema.extend({ address: text.toLowerCase() })),
  destinations: z
    .array(destinationSchema.omit({ id: true }))
    .max(LIMITS.destinations)
    .default([]),
});

export const restoreReportSchema = z.object({
  /** The addresses of the accounts that were added, and now await their secrets. */
  accounts: z.array(z.string()),
  rules: z.number(),
  mutes: z.number(),
  /** The names of the destinations that were added, and now await their URLs. */
  destinations: z.array(z.string()),
  warnings: z.array(z.string()),
});

export type Backup = z.infer<typeof backupSchema>;
export type RestoreReport = z.infer<typeof restoreReportSchema>;
