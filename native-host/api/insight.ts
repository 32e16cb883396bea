import * as z from 'zod';
import { REASONS } from '../rules/kinds/attention/verdicts.ts';
import { AUTHORS, SIGNS } from '../rules/mail.ts';
import { OUTCOMES } from '../rules/matching/verdict.ts';
import { FIELDS, MATCHES, TIMEFRAME_MATCHES, type Timeframe } from '../rules/model.ts';
import { ACTIVITY_STATES } from './activity-states.ts';
import { muteSchema } from './mutes.ts';
import { atOnceSchema, holdSchema, mailSummarySchema } from './notification.ts';

const filterSchema = z.object({
  field: z.enum(FIELDS),
  name: z.string().optional(),
  match: z.enum(MATCHES),
});

/** Whether a mail needs the user, and the chief reasons for that. */
const attentionSchema = z.object({ isNeeded: z.boolean(), reasons: z.array(z.enum(REASONS)) });

/** What a rule made of a mail when it arrived. Later edits of the rule do not change it. */
const decisionSchema = z.object({
  ruleId: z.string(),
  rule: z.string(),
  outcome: z.enum(OUTCOMES),
  /** The includes that matched or, for `excluded`, the exclude; each with the term that did. */
  filters: z.array(filterSchema.extend({ query: z.string() })),
  /** The rule's hours, where the mail came outside them. */
  hours: z
    .object({
      timeframes: z.array(z.custom<Timeframe>()),
      timeframeMatch: z.enum(TIMEFRAME_MATCHES),
    })
    .optional(),
  /** On one of a mail's decisions, if a rule has asked about that. */
  attention: attentionSchema.optional(),
  /** For `claimed`: the name of that rule. */
  claimedBy: z.string().optional(),
  /** The rule could not decide, since the server did not hand the mail over, and notifies anyway. */
  isAssumed: z.boolean().optional(),
  /** The rule takes only the mail that no other rule has taken. */
  isFallback: z.boolean().optional(),
});

/** What became of a match. `at` is when it was shown, or is or was due. */
const fateSchema = z.object({
  kind: z.enum([
    'waiting',
    'suspended',
    'shown',
    'read',
    'gone',
    'ruleDeleted',
    'cleared',
    'skipped',
    'muted',
  ]),
  at: z.number(),
  hold: holdSchema.optional(),
});

/** What has become of a rule's `alsoSend`. `at` is when it was sent, or is or was due. */
const sendSchema = z.object({
  ruleId: z.string(),
  /** The destination's name. */
  to: z.string(),
  /** `skipped`: another rule has sent it there. `refused`: the server would not take it. */
  fate: z.enum([
    ...fateSchema.shape.kind.exclude(['shown']).options,
    'sent',
    'withdrawn',
    'opened',
    'refused',
  ]),
  at: z.number(),
});

export const activitySchema = z.object({
  mail: mailSummarySchema,
  /** `held` mail is still to be told of. */
  status: z.enum(ACTIVITY_STATES),
  /** Why no rule was asked about it. */
  notNew: z.enum(['alreadyThere', 'alreadyRead', 'otherCategory', 'junk', 'ownMail']).nullable(),
  decisions: z.array(decisionSchema.extend({ fate: fateSchema.nullable() })),
  /** Set when its header is over the size limit, so that the rules saw only a part of it. */
  isHeaderCut: z.boolean().optional(),
  snoozedUntil: z.number().nullable(),
  /** It was read before its snooze could bring it back. */
  isSnoozeEndedByReading: z.boolean().optional(),
  isAtOnce: atOnceSchema,
  mutes: z.array(muteSchema),
  /** The kind of author, and the sign by which it was recognised. Null while that is not known. */
  authorship: z
    .object({ kind: z.enum(AUTHORS), sign: z.enum(SIGNS), detail: z.string().optional() })
    .nullable(),
  /** The names of the rules that wait for the server to hand over the mail's text or structure. */
  undecidedRules: z.array(z.string()),
  sends: z.array(sendSchema),
});

/** Why a rule, as it is saved now, made no decision on a mail. */
export const missSchema = z.object({
  ruleId: z.string(),
  rule: z.string(),
  /** `selectsNow`: it was made or changed after the mail came. `unknown`: it needs what is not stored. */
  reason: z.enum(['notSelected', 'selectsNow', 'unknown']),
  /** The first includes that the mail does not meet. */
  filters: z.array(filterSchema.extend({ query: z.array(z.string()), joined: z.boolean() })),
  /** How those combine, as in a rule. */
  filterMatch: z.enum(['any', 'all']),
});

/** A match, with a little of the text on either side. */
const markSchema = z.object({
  field: z.enum(FIELDS),
  before: z.string(),
  match: z.string(),
  after: z.string(),
});

const shareSchema = z.object({ ruleId: z.string(), rule: z.string(), count: z.number() });

export const previewSchema = z.object({
  /** The mails of the last week in the rule's accounts, and how many of them it wants. */
  total: z.number(),
  matched: z.number(),
  /** Of those, the ones that it would have told of: not muted, and not left out by `skipNotified`. */
  notified: z.number(),
  /** The mail that its filters select, but that it leaves untold. With `notified` and `takenBy`, that is all of it. */
  untold: z.object({
    outsideHours: z.number(),
    silenced: z.number(),
    muted: z.number(),
    toldAlready: z.number(),
  }),
  /** The rules above it that take its mail, those that it takes mail from, and those that tell of its mail too. */
  takenBy: z.array(shareSchema),
  takesFrom: z.array(shareSchema),
  sharesWith: z.array(shareSchema),
  /** The rule that is sure to take all of its mail, whatever comes. */
  starvedBy: shareSchema.omit({ count: true }).optional(),
  /** The waiting mails that saving this rule would give to another rule, or to none. */
  excludedWaiting: z.number(),
  /** When it would have notified, earliest first, and when other rules would have notified of its mail. */
  moments: z.array(z.number()),
  otherMoments: z.array(z.number()),
  /** The newest mails that its includes select. */
  samples: z.array(
    z.object({ mail: mailSummarySchema, outcome: z.enum(OUTCOMES), marks: z.array(markSchema) }),
  ),
  /** For a rule that needs more than is stored: the mails still to be fetched, and those that cannot be. */
  texts: z.object({ awaited: z.number(), unavailable: z.number() }),
});

/** What a set of rules would have made of the last week's mail together. */
export const replaySchema = z.object({
  total: z.number(),
  /** When each notification would have come, earliest first. */
  moments: z.array(z.number()),
  /** For each rule that is switched on: how many mails it takes, and their most frequent senders. */
  rules: z.array(z.object({ id: z.string(), matched: z.number(), senders: z.array(z.string()) })),
  /** The mail that no rule takes, and the newest of it. */
  uncovered: z.object({ count: z.number(), samples: z.array(mailSummarySchema) }),
  /** The mails still to be fetched, and those that cannot be. Neither are in the figures above. */
  awaited: z.number(),
  unavailable: z.number(),
  /** The last week's mail is still being read, so that `total` will grow. */
  isReading: z.boolean(),
});

/** Something about a saved rule that its owner would want to know. */
export const ruleWarningSchema = z.object({
  ruleId: z.string(),
  kind: z.enum([
    'noAccount',
    'accountsOff',
    'folderNotWatched',
    'starved',
    'shadowed',
    'losesVips',
    'defeated',
    'repeats',
    'noSentFolder',
    'sentUnreadable',
    'unknownDestination',
  ]),
  /** The accounts, folders, destinations or other rules that it is about. */
  names: z.array(z.string()),
  /** The key to set, and on which rule, if that fixes the warning. That rule must also stand `above` this one. */
  mend: z
    .object({
      ruleId: z.string(),
      key: z.enum(['skipNotified', 'fallback', 'stop']),
      above: z.string().optional(),
    })
    .optional(),
});

export const senderSchema = z.object({
  /** An address, or a domain with its @. */
  term: z.string(),
  name: z.string(),
  count: z.number(),
});

export const senderKindSchema = z.object({ address: z.string(), kind: z.enum(AUTHORS) });

export type SenderKind = z.infer<typeof senderKindSchema>;
export type Replay = z.infer<typeof replaySchema>;
export type RuleWarning = z.infer<typeof ruleWarningSchema>;
export type Miss = z.infer<typeof missSchema>;
export type Attention = z.infer<typeof attentionSchema>;
export type Decision = z.infer<typeof decisionSchema>;
export type Fate = z.infer<typeof fateSchema>;
export type SendRecord = z.infer<typeof sendSchema>;
export type Activity = z.infer<typeof activitySchema>;
export type NotNew = NonNullable<Activity['notNew']>;
export type Share = z.infer<typeof shareSchema>;
export type Mark = z.infer<typeof markSchema>;
export type Preview = z.infer<typeof previewSchema>;
export type Sender = z.infer<typeof senderSchema>;
