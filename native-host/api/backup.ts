import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { savedRuleSchema } from '../rules/files/schema.ts';
import { accountFieldsSchema } from './account.ts';
import { destinationSchema } from './destination.ts';
import { senderKindSchema } from './insight.ts';
import { muteSchema } from './mutes.ts';
import { oauthClientSchema } from './oauth.ts';
import { preferenceSchema } from './preferences.ts';
import { PARTS } from './revisions.ts';
import { settingsSchema } from './settings.ts';
import { warningsShape } from './words.ts';

/** Rises when an older Rulie could no longer restore all of a backup. */
export const BACKUP_FORMAT = 2;

const text = z.string().max(2000);

/** It holds no password, token, client secret or URL of a destination. */
export const backupSchema = z.strictObject({
  rulieBackup: z.int().min(1).max(BACKUP_FORMAT),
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
  preferences: z.array(preferenceSchema.extend({ id: z.guid(), keys: z.array(text) })).default([]),
  senders: z.array(senderKindSchema.extend({ address: text.toLowerCase() })),
  destinations: z
    .array(destinationSchema.omit({ id: true }))
    .max(LIMITS.destinations)
    .default([]),
});

/** One thing that a backup holds, or that is here and not in the backup. */
const restoreItemSchema = z.object({
  id: z.string(),
  part: z.enum(PARTS),
  name: z.string(),
  /** What is `replaced` or `kept` differs between here and the backup, and the user may choose. */
  effect: z.enum(['added', 'replaced', 'kept', 'unchanged', 'onlyHere']),
  /** For a rule that is added or differs: as in the backup, and as it is here. */
  rule: savedRuleSchema.optional(),
  formerRule: savedRuleSchema.optional(),
  /** For a setting, a sender or an account: each value that differs. */
  differences: z.array(z.object({ key: z.string(), before: z.string(), after: z.string() })),
});

export const restoreReviewSchema = z.object({
  items: z.array(restoreItemSchema),
  reordersRules: z.boolean(),
  ...warningsShape,
});

export const restoreReportSchema = z.object({
  /** The addresses of the accounts that were added, and now await their secrets. */
  accounts: z.array(z.string()),
  rules: z.number(),
  mutes: z.number(),
  preferences: z.number(),
  /** The names of the destinations that were added, and now await their URLs. */
  destinations: z.array(z.string()),
  /** The names of what differed here, and was taken from the backup or was not. */
  replaced: z.array(z.string()),
  kept: z.array(z.string()),
  ...warningsShape,
  revisionId: z.int().optional(),
});

export type Backup = z.infer<typeof backupSchema>;
export type RestoreItem = z.infer<typeof restoreItemSchema>;
export type RestoreReview = z.infer<typeof restoreReviewSchema>;
export type RestoreReport = z.infer<typeof restoreReportSchema>;
