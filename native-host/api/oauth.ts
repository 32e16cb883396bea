import * as z from 'zod';

export const oauthServiceSchema = z.enum(['google', 'microsoft']);

const pasted = (what: string): z.ZodString =>
  z
    .string()
    .trim()
    .regex(/^[\w.~-]{1,300}$/, `must be the ${what} as it was shown, with nothing around it`);

/** The app that the user has registered with the service. What is left out, the build may supply. */
export const oauthClientSchema = z.strictObject({
  service: oauthServiceSchema,
  clientId: pasted('client id').optional(),
  clientSecret: pasted('client secret').optional(),
  /** For a Microsoft app that is registered for one organisation only. */
  tenant: pasted('tenant id').regex(/^\w/, 'must start with a letter or digit').optional(),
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
