import * as z from 'zod';
import { parseProxy } from '../base/proxy-address.ts';
import { invalid } from '../base/validation.ts';
import { parseQuietHours } from '../rules/time/quiet-hours.ts';
import { LANGUAGES } from '../words/languages.ts';

const PROXY_FAULT = invalid('invalid_proxy');

const QUIET_FAULT = invalid('invalid_quietHours');

function wholeNumber(unit: 'seconds' | 'workingDays', least: number, most: number): z.ZodNumber {
  const error = invalid(`invalid_${unit}`, least, most);
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export const settingsSchema = z.strictObject({
  mailCheckSeconds: wholeNumber('seconds', 5, 3600),
  schedulerSeconds: wholeNumber('seconds', 1, 3600),
  /** `auto` follows the browser. */
  language: z.enum(['auto', ...LANGUAGES]),
  theme: z.enum(['system', 'light', 'dark']),
  hideSubjects: z.boolean(),
  showGist: z.boolean(),
  rescueJunk: z.boolean(),
  remindAfterDays: wholeNumber('workingDays', 0, 30),
  /** Chrome has room for two. On a mail that has waited, `promote` stands in the place of `demote`. */
  buttons: z.enum([
    'read,archive',
    'read,snooze',
    'archive,snooze',
    'read,demote',
    'archive,demote',
  ]),
  quietHours: z
    .string()
    .refine(
      (text) => /^\s*(off)?\s*$/i.test(text) || parseQuietHours(text) !== undefined,
      QUIET_FAULT,
    ),
  proxy: z
    .string()
    .trim()
    .max(2000, PROXY_FAULT)
    .refine((text) => /^(off)?$/i.test(text) || parseProxy(text) !== undefined, PROXY_FAULT),
});

export type Settings = z.infer<typeof settingsSchema>;
