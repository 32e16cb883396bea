import * as z from 'zod';
import { parseProxy } from '../base/proxy-address.ts';
import { parseQuietHours } from '../rules/time/quiet-hours.ts';

const PROXY_FAULT =
  'must be off, or an address like http://proxy.example:3128 or socks5://proxy.example:1080';

const QUIET_FAULT = 'must be off, or two different times like 22:00-07:00';

function wholeNumber(unit: string, least: number, most: number): z.ZodNumber {
  const error = `must be a whole number of ${unit} from ${least} to ${most}`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export const settingsSchema = z.strictObject({
  mailCheckSeconds: wholeNumber('seconds', 5, 3600),
  schedulerSeconds: wholeNumber('seconds', 1, 3600),
  theme: z.enum(['system', 'light', 'dark']),
  hideSubjects: z.boolean(),
  showGist: z.boolean(),
  rescueJunk: z.boolean(),
  remindAfterDays: wholeNumber('working days', 0, 30),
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
