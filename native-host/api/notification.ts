import * as z from 'zod';
import { SOUNDS } from '../rules/model.ts';
import { LANGUAGES } from '../words/languages.ts';
import { ACTIONS } from './actions.ts';
import { CAUTIONS } from './cautions.ts';
import { HOLD_CAUSES } from './pause.ts';
import { problemSchema } from './problem.ts';
import { wordsSchema } from './words.ts';

/** Where a click leads: a link, or a route of Rulie's own full page. */
const targetSchema = z.union([z.object({ url: z.string() }), z.object({ route: z.string() })]);

/** With `isOpened`, the host has handed the link to a mail program, and nothing is left to do. */
export const openingSchema = z.union([
  z.object({ url: z.string(), isOpened: z.boolean().optional() }),
  z.object({ route: z.string() }),
]);

/** A rule that notifies at once has taken the mail. That says which correction to offer. */
export const atOnceSchema = z.boolean().optional();

export const mailSummarySchema = z.object({
  id: z.string(),
  accountId: z.string(),
  /** Its address. */
  account: z.string(),
  /** Its name, or else its address again. */
  accountName: z.string(),
  from: z.object({ name: z.string(), address: z.string() }),
  /** The domain of the group or forwarder on whose word `from` is the author. */
  via: z.string().optional(),
  subject: z.string(),
  arrivedAt: z.number(),
  target: targetSchema,
  /** The same for the mails of one thread in one account. */
  thread: z.string(),
  /** Set when the server did not hand the mail over in time for all rules to be tried. */
  unreadable: z.boolean().optional(),
  /** What the user should know before trusting it. Absent where there is nothing. */
  cautions: z.array(z.enum(CAUTIONS)).optional(),
  replyDomain: z.string().optional(),
  /** It reads like an alert or a sign-in link, which is what phishing imitates. */
  isAlarming: z.boolean().optional(),
  canUnsubscribe: z.boolean().optional(),
});

/** The mails that a row stands for, newest first: with `byThread`, all of its thread that the list holds. */
const threadIdsSchema = z.array(z.string());

/** A mail of a notification. `gone` is moved or deleted. */
export const shownMailSchema = mailSummarySchema.extend({
  state: z.enum(['unread', 'read', 'gone', 'muted', 'snoozed']),
  ids: threadIdsSchema,
  isAtOnce: atOnceSchema,
});

export const mailContentSchema = mailSummarySchema.extend({
  to: z.string(),
  cc: z.string(),
  attachments: z.array(z.string()),
  /** The links of its HTML. A `url` is as the sender wrote it, and may have any scheme. */
  links: z.array(z.object({ text: z.string(), url: z.string() })),
  /** Null, with a `problem`, when the server could not give the text. */
  text: z.string().nullable(),
  /** The text is over the size limit, and this is its start. */
  isCut: z.boolean().optional(),
  problem: problemSchema.nullable(),
  isAtOnce: atOnceSchema,
});

/** What a list shows of a mail's text. */
export const glanceSchema = z.object({
  id: z.string(),
  /** One line of it. Null when the server did not hand it over. */
  gist: z.string().nullable(),
  /** Its sign-in code, and until when that is offered. */
  code: z.object({ value: z.string(), until: z.number() }).nullable(),
});

/** What keeps a notification back once it is due, and until when. */
export const holdSchema = z.object({ cause: z.enum(HOLD_CAUSES), until: z.number() });

export const pendingSchema = z.object({
  id: z.string(),
  ruleId: z.string(),
  rule: z.string(),
  due: z.number(),
  /** Its rule or account is switched off. */
  suspended: z.boolean(),
  hold: holdSchema.optional(),
  mail: mailSummarySchema,
  isAtOnce: atOnceSchema,
});

/** All that is pending under one rule. `due` and `hold` are those of the mail that comes first. */
export const upcomingSchema = pendingSchema
  .pick({ ruleId: true, rule: true, due: true, suspended: true, hold: true })
  .extend({
    count: z.number(),
    /** How many of them an urgent rule has shown before. */
    repeating: z.number(),
    accountIds: z.array(z.string()),
  });

export const notifiedSchema = z.object({
  mail: mailSummarySchema,
  ids: threadIdsSchema,
  rules: z.array(z.string()),
  notifiedAt: z.number(),
  isOpened: z.boolean(),
  isAtOnce: atOnceSchema,
});

export const keptBackSchema = z.object({
  /** The mails since midnight that have not rung. */
  today: z.number(),
  /** For each rule, the unread mail that its digests have told of, and the senders of the most important. */
  digests: z.array(
    z.object({
      ruleId: z.string(),
      rule: z.string(),
      ids: z.array(z.string()),
      senders: z.array(z.string()),
    }),
  ),
});

/** A title and a message: in English, and as `words` for showing in the user's language. */
const wordingSchema = z.object({
  title: z.string(),
  message: z.string(),
  words: z.object({ title: wordsSchema, message: wordsSchema }),
});

export const notificationSchema = wordingSchema.extend({
  id: z.string(),
  kind: z.enum(['mail', 'digest', 'summary', 'notice', 'reminder']),
  rules: z.array(z.string()),
  count: z.number(),
  /** The three most important of its mails. `count` is the number of all of them. */
  mails: z.array(mailSummarySchema),
  /** Its buttons. A presenter with room for fewer shows the first ones. */
  actions: z.array(z.enum(ACTIONS)),
  /** It offers a sign-in code, which `notifications.code` gives. Its Copy button goes before the others. */
  canCopyCode: z.boolean().optional(),
  /** Set where the title or message holds mail text: the same without it, for a terminal or a log. */
  printable: wordingSchema.optional(),
  /** The language to show it in, for a presenter that has none of its own. */
  language: z.enum(LANGUAGES).optional(),
  sound: z.enum(SOUNDS).nullable(),
  urgent: z.boolean(),
});

export type Caution = (typeof CAUTIONS)[number];
export type KeptBack = z.infer<typeof keptBackSchema>;
export type Glance = z.infer<typeof glanceSchema>;
export type ShownMail = z.infer<typeof shownMailSchema>;
export type Target = z.infer<typeof targetSchema>;
export type MailSummary = z.infer<typeof mailSummarySchema>;
export type MailContent = z.infer<typeof mailContentSchema>;
export type Pending = z.infer<typeof pendingSchema>;
export type Notification = z.infer<typeof notificationSchema>;
export type Wording = z.infer<typeof wordingSchema>;
export type TitledWords = Wording['words'];
export type Opening = z.infer<typeof openingSchema>;
export type Upcoming = z.infer<typeof upcomingSchema>;
