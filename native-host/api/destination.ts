import * as z from 'zod';
import { DAY, MINUTE } from '../base/durations.ts';
import { invalid } from '../base/validation.ts';
import { destinationNameSchema } from '../rules/files/schema.ts';
import { DESTINATION_TYPES, SHARES } from './destination-kinds.ts';
import { problemSchema } from './problem.ts';

/** ntfy keeps a delayed message for three days at most. */
const watchdogSchema = z
  .int()
  .min(MINUTE, invalid('invalid_watchdogShort'))
  .max(2 * DAY, invalid('invalid_watchdogLong'));

export const destinationSchema = z.object({
  id: z.string(),
  name: destinationNameSchema.refine(
    (name) => !name.includes('://'),
    invalid('invalid_destinationName'),
  ),
  type: z.enum(DESTINATION_TYPES),
  share: z.enum(SHARES),
  /** For ntfy: the phone is told once Rulie has not been watching for this long. */
  watchdog: watchdogSchema.nullish(),
});

/** A destination with its state, and never its URL or token. */
export const destinationViewSchema = destinationSchema.extend({
  state: z.enum(['ready', 'failing', 'awaitsSecret']),
  /** The mails that are still to be sent there. */
  waiting: z.number(),
  problem: problemSchema.nullable(),
});

/** `allowHttp` is the user's consent to plain http within their own network. */
export const typedAddressSchema = z.object({
  url: z.string().max(4000, invalid('invalid_tooLong')),
  token: z.string().max(4000, invalid('invalid_tooLong')).optional(),
  allowHttp: z.boolean().optional(),
});

export const newDestinationSchema = destinationSchema
  .omit({ id: true })
  .partial({ share: true })
  .extend(typedAddressSchema.shape);

export type Destination = z.infer<typeof destinationSchema>;
export type DestinationView = z.infer<typeof destinationViewSchema>;
export type NewDestination = z.infer<typeof newDestinationSchema>;
export type TypedAddress = z.infer<typeof typedAddressSchema>;
