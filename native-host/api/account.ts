import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { invalid, tooMany } from '../base/validation.ts';
import { formatAccountHours, parseAccountHours } from '../rules/time/account-hours.ts';
import { oauthClientSchema, oauthServiceSchema, oauthStateSchema, promptSchema } from './oauth.ts';
import { problemSchema } from './problem.ts';
import { findWebmailFault } from './webmail.ts';
import { wordsSchema } from './words.ts';

const PORT_FAULT = invalid('invalid_port');
const HOURS_FAULT = invalid('invalid_hours');

const line = z
  .string()
  .min(1, invalid('invalid_empty'))
  .max(1000, tooMany(1000, 'characters'))
  .regex(/^\P{Cc}*$/u, invalid('invalid_controls'));

const webmail = z
  .string()
  .trim()
  .max(2000, tooMany(2000, 'characters'))
  .superRefine((value, context) => {
    const message = findWebmailFault(value);
    if (message) {
      context.addIssue({ code: 'custom', message });
    }
  });

/** Takes hex with or without colons, and gives the form that Node and OpenSSL print. */
const fingerprint = z
  .string()
  .overwrite((value) => value.toUpperCase().replace(/^SHA-?256[:=]|[\s:]/g, ''))
  .regex(/^[0-9A-F]{64}$/, invalid('invalid_fingerprint'))
  .overwrite((value) => value.replace(/..(?!$)/g, '$&:'));

/** An empty one takes the name away. */
const name = z
  .string()
  .trim()
  .normalize()
  .max(
    LIMITS.charactersPerAccountName,
    tooMany(LIMITS.charactersPerAccountName, 'charactersPerName'),
  )
  .regex(/^\P{Cc}*$/u, invalid('invalid_controls'));

const hours = z
  .string()
  .max(200, HOURS_FAULT)
  .refine(
    (text) => /^\s*(off)?\s*$/i.test(text) || parseAccountHours(text) !== undefined,
    HOURS_FAULT,
  )
  .overwrite((text) => formatAccountHours(parseAccountHours(text)));

export const accountFieldsSchema = z.strictObject({
  name: name.optional(),
  /** Outside them, its mail is held. */
  hours: hours.optional(),
  email: z
    .string()
    .trim()
    .regex(/^[^\s@\p{Cc}]{1,200}@[^\s@\p{Cc}]{1,255}$/u, invalid('invalid_address')),
  host: z
    .string()
    .trim()
    .toLowerCase()
    .overwrite((value) => value.replace(/^\[(.*)\]$/, '$1'))
    .regex(/^([\p{L}\p{N}._-]{1,255}|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*)$/u, invalid('invalid_host')),
  port: z.number(PORT_FAULT).int(PORT_FAULT).min(1, PORT_FAULT).max(65535, PORT_FAULT),
  security: z.enum(['tls', 'starttls', 'none']),
  user: line,
  folders: z
    .array(line)
    .min(1, invalid('invalid_noFolder'))
    .max(LIMITS.foldersPerAccount, tooMany(LIMITS.foldersPerAccount, 'foldersPerAccount')),
  /** With this set, Rulie keeps `folders` up to date with the server's folders. */
  allFolders: z.boolean().optional(),
  webmail,
  /** The one certificate that is accepted, in place of the usual checks. */
  fingerprint: fingerprint.nullable(),
  /** On Gmail, mail in the other categories is never new. */
  primaryOnly: z.boolean(),
  enabled: z.boolean(),
});

const passwordSchema = z
  .string()
  .min(1, invalid('invalid_empty'))
  .max(4096, tooMany(4096, 'characters'))
  .regex(/^[^\0\r\n]*$/, invalid('invalid_lineBreaks'));

export const accountChangesSchema = accountFieldsSchema
  .extend({ password: passwordSchema })
  .partial();

export const newAccountSchema = accountChangesSchema.required({
  email: true,
  host: true,
  password: true,
});

const accountStatusSchema = z.object({
  state: z.enum([
    'connecting',
    'watching',
    'retrying',
    'needsSignIn',
    'keychainLocked',
    'keychainUnavailable',
    'off',
    'notRunning',
  ]),
  /** Also set while `watching` when only some folders are in trouble. */
  problem: problemSchema.nullable(),
  lastCheckedAt: z.number().nullable(),
  /** Set while a backlog of mail is being read. */
  catchingUp: z.object({ done: z.number(), total: z.number() }).nullable(),
});

const accountSchema = accountFieldsSchema.extend({
  id: z.string(),
  addedAt: z.number(),
  /** Null for an account with a password. */
  oauth: oauthStateSchema.nullable(),
});
export const accountViewSchema = accountSchema.extend(accountStatusSchema.shape).extend({
  /** Set once a rule or a page has needed the Sent folder, and none was found. */
  lacksSentFolder: z.boolean().optional(),
  /** It comes from a backup, and has no password or sign-in yet. */
  awaitsSecret: z.boolean().optional(),
});

export const foundServerSchema = accountFieldsSchema
  .pick({
    host: true,
    port: true,
    security: true,
  })
  .extend({
    /** Empty where only the user can know it. */
    user: z.string(),
  });

export const discoverySchema = z.object({
  /** Null, like `server`, when nothing was found. */
  source: z.enum(['built-in', 'autoconfig', 'mx', 'srv']).nullable(),
  server: foundServerSchema.nullable(),
  provider: z.string().nullable(),
  /** The services for which this build has a client, so that the user need not register one. */
  builtInClients: z.array(oauthServiceSchema),
});

/** With an `id`, that account signs in anew. Without, one is added. */
export const signInRequestSchema = accountFieldsSchema.partial().extend({
  id: z.string().max(200).optional(),
  oauth: oauthClientSchema,
  flow: z.enum(['browser', 'device']).optional(),
});

export const signInOutcomeSchema = z.object({
  account: accountViewSchema,
  /** A second consent, for links to Outlook's mails. A browser is sent on to it by itself. */
  next: promptSchema.nullable(),
  remark: z.string().nullable(),
  remarkWords: wordsSchema.optional(),
});

export type FoundServer = z.infer<typeof foundServerSchema>;
export type Discovery = z.infer<typeof discoverySchema>;
export type SignInRequest = z.infer<typeof signInRequestSchema>;
export type SignInOutcome = z.infer<typeof signInOutcomeSchema>;
export type AccountFields = z.infer<typeof accountFieldsSchema>;
export type AccountChanges = z.infer<typeof accountChangesSchema>;
export type NewAccount = z.infer<typeof newAccountSchema>;
export type Account = z.infer<typeof accountSchema>;
export type AccountStatus = z.infer<typeof accountStatusSchema>;
export type AccountView = z.infer<typeof accountViewSchema>;
export type Security = AccountFields['security'];
