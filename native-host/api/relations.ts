import * as z from 'zod';
import { AUTHORS } from '../rules/mail.ts';
import { CORRECTIONS } from './actions.ts';

const entries = z.array(z.object({ name: z.string(), address: z.string() })).optional();

export const partiesSchema = z.object({
  sender: z.string(),
  senderAlias: z.string().optional(),
  recipient: z.string().optional(),
  references: z.array(z.string()),
  subject: z.string().optional(),
  to: entries,
  cc: entries,
  addressees: z.array(z.number()).optional(),
  quotedNames: z.array(z.number()).optional(),
  sort: z.object({ topic: z.string().optional(), words: z.array(z.string()) }).optional(),
});

export const relationsSchema = z.object({
  correctedKind: z.enum(AUTHORS).nullable(),
  isFromKnown: z.boolean(),
  isReply: z.boolean(),
  isToOwnAddress: z.boolean(),
  preferred: z.object({
    isVip: z.boolean(),
    isFollowed: z.boolean(),
    correction: z.enum(CORRECTIONS).optional(),
  }),
  dealings: z.object({
    place: z.enum(['to', 'cc', 'hidden']),
    isNamed: z.boolean(),
    isOtherNamed: z.boolean(),
    isAnswer: z.boolean(),
    hasBegunThread: z.boolean(),
    isColleague: z.boolean(),
    isKnownDomain: z.boolean(),
    isWrittenTo: z.boolean(),
    received: z.number(),
    answered: z.number(),
    flagged: z.number(),
    answerTime: z.number().optional(),
  }),
  /** The accounts whose Sent folder has not been read, and so is left out of account. */
  unread: z.array(z.string()),
});
