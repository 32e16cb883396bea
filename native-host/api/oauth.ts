import * as z from 'zod';
import { invalid } from '../base/validation.ts';

export const oauthServiceSchema = z.enum(['google', 'microsoft']);

const pasted = z
  .string()
  .trim()
  .regex(/^[\w.~-]{1,300}$/, invalid('invalid_pasted'));

/** The app that the user has registered with the service. What is left out, the build may supply. */
export const oauthClientSchema = z.strictObject({
  service: oauthServiceSchema,
  clientId: pasted.optional(),
  clientSecret: pasted.optional(),
  /** For a Microsoft app that is registered for one organisation only. */
  tenant: pasted.regex(/^\w/, invalid('invalid_tenant')).optional(),
});

/** What an account shows of its sign-in. Its tokens and client secret are sealed elsewhere. */
export const oauthStateSchema = z.object({
  service: oauthServiceSchema,
  clientId: z.string(),
  tenant: z.string().optional(),
  signedInAt: z.number(),
});

/** Where the user is to go. With a `userCode`, on any device. */
export const promptSchema = z.object({
  id: z.string(),
  url: z.string(),
  userCode: z.string().nullable(),
});

export type OAuthService = z.infer<typeof oauthServiceSchema>;
export type OAuthClient = z.infer<typeof oauthClientSchema>;
export type OAuthState = z.infer<typeof oauthStateSchema>;
export type Prompt = z.infer<typeof promptSchema>;
