import * as z from 'zod';
import { savedRuleSchema } from '../rules/files/schema.ts';
import { LANGUAGES } from '../words/languages.ts';
import { accountViewSchema, discoverySchema, signInOutcomeSchema } from './account.ts';
import { MAIL_ACTIONS } from './actions.ts';
import { restoreReportSchema, restoreReviewSchema } from './backup.ts';
import { destinationViewSchema } from './destination.ts';
import { importReportSchema, importReviewSchema } from './imports.ts';
import {
  activitySchema,
  missSchema,
  previewSchema,
  replaySchema,
  ruleWarningSchema,
  senderKindSchema,
  senderSchema,
} from './insight.ts';
import { muteSchema } from './mutes.ts';
import {
  glanceSchema,
  holdSchema,
  keptBackSchema,
  mailContentSchema,
  notifiedSchema,
  openingSchema,
  pendingSchema,
  shownMailSchema,
  upcomingSchema,
} from './notification.ts';
import { promptSchema } from './oauth.ts';
import { preferenceSchema, vipSuggestionSchema } from './preferences.ts';
import { problemSchema } from './problem.ts';
import { relationsSchema } from './relations.ts';
import { reminderSchema, sentMailSchema } from './reminder.ts';
import { reportSchema } from './report.ts';
import { revisionSchema } from './revisions.ts';
import { settingsSchema } from './settings.ts';

const nothing = z.object({});
/** `isWaiting` says that the server has not done it yet, and will be asked again. */
const acted = z.object({
  isWaiting: z.boolean(),
  /** The rules do not go by what the user has just said of the mail. */
  isOverruled: z.boolean().optional(),
  /** The name of a rule that would repeat such mail or send it on, and now leaves it to one that does not. */
  bypassed: z.string().optional(),
  /** With `wait`: the number of mails that had left their folder, and so were left alone. */
  missing: z.number().optional(),
  /** When a snoozed mail comes back, after any hold. */
  backAt: z.number().optional(),
});

function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), total: z.number(), next: z.number().nullable() });
}

const statusSchema = z.object({
  version: z.string(),
  /** Differs between any two builds, even of one version. */
  build: z.string(),
  /** Null when no engine is running and the answer comes straight from the data folder. */
  enginePid: z.number().nullable(),
  dataFolder: z.string(),
  /** That of the desktop's notifications and of messages to a phone. */
  language: z.enum(LANGUAGES),
  /** Null until a password is stored. */
  keyStorage: z.enum(['keychain', 'file']).nullable(),
  presenters: z.array(z.string()),
  /** Whether a watcher runs in the background. */
  isInBackground: z.boolean(),
  /** The address of the full page in the browser last used. */
  pageUrl: z.string().nullable(),
  rules: z.number(),
  pending: z.number(),
  nextDue: z.number().nullable(),
  pausedUntil: z.number().nullable(),
  /** Set during quiet hours. */
  quietUntil: z.number().nullable(),
  /** The accounts that are paused by themselves, or outside their hours. */
  accountHolds: z.array(holdSchema.extend({ accountId: z.string() })),
  /** Mail that has rung, and is not yet opened, read, archived or snoozed. A digest's mail does not count. */
  undealt: z.number(),
  accountsInTrouble: z.number(),
  /** The latest time in which these accounts were not watched, for a day after Rulie has caught up. */
  gap: z.object({ from: z.number(), to: z.number(), accountIds: z.array(z.string()) }).nullable(),
  /** Absent when there are none. */
  destinations: z.array(destinationViewSchema).optional(),
  problem: problemSchema.nullable(),
});

/** What each method gives. The host needs only their types, and so never builds these schemas. */
export const RESULTS = {
  hello: z.object({ protocol: z.number(), version: z.string() }),
  status: statusSchema,
  retire: nothing,
  reload: nothing,
  /** It is not available to a Rulie that is not installed. */
  'autostart.get': z.object({ isOn: z.boolean(), isAvailable: z.boolean() }),
  'autostart.set': nothing,
  'watch.stop': z.object({ wasRunning: z.boolean() }),

  'accounts.list': pageOf(accountViewSchema),
  'accounts.discover': discoverySchema,
  'accounts.create': accountViewSchema,
  'accounts.update': accountViewSchema,
  /** `incoming` has the folders that `allFolders` stands for. */
  'accounts.test': z.object({
    folders: z.array(z.string()),
    incoming: z.array(z.string()),
    idle: z.boolean(),
    isGmail: z.boolean(),
  }),
  'accounts.delete': nothing,
  'accounts.restore': accountViewSchema,

  'signIn.start': promptSchema,
  'signIn.wait': signInOutcomeSchema,
  'signIn.cancel': nothing,

  /** `unchecked` has the ids of the accounts that could not be reached. */
  'mail.check': z.object({ unchecked: z.array(z.string()) }),
  'mail.read': mailContentSchema,
  'mail.glance': z.array(glanceSchema),
  'mail.open': openingSchema,
  'mail.reply': openingSchema,
  'mail.unsubscribe': openingSchema,
  'mail.notified': pageOf(notifiedSchema),
  'mail.keptBack': keptBackSchema,
  'mail.act': acted,
  /** The latest action of the last hour that is not undone, from whichever view or notification. */
  'mail.lastAction': z.object({
    last: z
      .object({
        action: z.enum(MAIL_ACTIONS).exclude(['undo']),
        ids: z.array(z.string()),
        subject: z.string().optional(),
      })
      .nullable(),
  }),
  'mail.senders': z.array(senderSchema),
  'mail.relations': relationsSchema,
  'mail.clear': nothing,
  'activity.list': pageOf(activitySchema),

  'activity.misses': pageOf(missSchema),
  'senders.list': pageOf(senderKindSchema),
  'senders.setKind': nothing,
  'preferences.list': pageOf(preferenceSchema),
  'preferences.remove': nothing,
  'vips.suggest': z.array(vipSuggestionSchema),
  'vips.add': nothing,
  'report.get': reportSchema,
  'mutes.list': pageOf(muteSchema),
  'mutes.remove': nothing,

  'reminders.list': pageOf(reminderSchema),
  'reminders.sent': z.array(sentMailSchema),
  'reminders.add': reminderSchema,
  'reminders.postpone': reminderSchema,
  'reminders.remove': nothing,
  /** An account with no webmail gives the mail's text. */
  'reminders.open': z.union([openingSchema, z.object({ text: z.string() })]),

  'rules.list': pageOf(savedRuleSchema),
  'rules.create': savedRuleSchema,
  'rules.update': savedRuleSchema,
  'rules.delete': z.object({ revisionId: z.int().optional() }),
  'rules.order': nothing,
  'rules.preview': previewSchema,
  'rules.replay': replaySchema,
  'rules.warnings': z.array(ruleWarningSchema),
  'rules.review': importReviewSchema,
  'rules.import': importReportSchema,

  'notifications.list': pageOf(pendingSchema),
  'notifications.upcoming': pageOf(upcomingSchema),
  'notifications.showNow': nothing,
  'notifications.test': nothing,
  'notifications.clear': z.object({ cleared: z.number() }),
  'notifications.mails': pageOf(shownMailSchema),
  /** The number of its mails that are kept, and the ids of the unread ones. */
  'notifications.get': z.object({ count: z.number(), unread: z.array(z.string()) }),
  'notifications.code': z.object({ code: z.string() }),
  'notifications.open': openingSchema,
  'notifications.act': acted,
  'pause.set': nothing,

  'destinations.list': pageOf(destinationViewSchema),
  'destinations.create': destinationViewSchema,
  'destinations.update': destinationViewSchema,
  'destinations.test': nothing,
  'destinations.delete': nothing,

  'presenter.register': nothing,
  'presenter.confirm': nothing,
  'page.open': z.object({
    opened: z.boolean(),
    lastBrowser: z.string().nullable(),
    /** Whether starting that browser would start the extension. */
    isKept: z.boolean().optional(),
  }),

  'backup.write': z.object({ text: z.string() }),
  'backup.review': restoreReviewSchema,
  'backup.restore': restoreReportSchema,
  'revisions.list': pageOf(revisionSchema),
  /** `kept` names what was changed again since, and so stays as it is. */
  'revisions.revert': z.object({ kept: z.array(z.string()) }),

  'settings.get': settingsSchema,
  'settings.set': settingsSchema,
} as const;

export type Status = z.infer<typeof statusSchema>;
