import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { savedRuleSchema } from '../rules/files/schema.ts';
import { AUTHORS } from '../rules/model.ts';
import { LANGUAGES } from '../words/languages.ts';
import {
  accountChangesSchema,
  accountFieldsSchema,
  accountViewSchema,
  discoverySchema,
  newAccountSchema,
  signInOutcomeSchema,
  signInRequestSchema,
} from './account.ts';
import { MAIL_ACTIONS } from './actions.ts';
import { restoreReportSchema, restoreReviewSchema } from './backup.ts';
import {
  destinationSchema,
  destinationViewSchema,
  newDestinationSchema,
  typedAddressSchema,
} from './destination.ts';
import { importReportSchema, importRequestSchema, importReviewSchema } from './imports.ts';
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
import { partiesSchema, relationsSchema } from './relations.ts';
import { reminderSchema, sentMailSchema } from './reminder.ts';
import { reportSchema } from './report.ts';
import { revisionSchema } from './revisions.ts';
import { settingsSchema } from './settings.ts';

const id = z.string().max(200);
const address = z.string().trim().toLowerCase().min(1).max(320);
const moment = z.int().min(0).max(8.64e15);
const nothing = z.object({});
const byId = z.object({ id });
const paging = z.object({
  offset: z.int().min(0).optional(),
  limit: z.int().min(1).max(LIMITS.pageItems).optional(),
});
const pendingScope = z.object({ ruleId: id.optional(), accountId: id.optional() });
const byThread = z.boolean().optional();
/** `until` is the end of a snooze. With `wait`, the answer waits a few seconds for the mail server's. */
const acting = z.object({
  action: z.enum(MAIL_ACTIONS),
  until: moment.optional(),
  wait: z.boolean().optional(),
});
/** `isWaiting` says that the server has not done it yet, and will be asked again. */
const acted = z.object({
  isWaiting: z.boolean(),
  /** The rules do not go by what the user has just said of the mail. */
  isOverruled: z.boolean().optional(),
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

const presenterSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('desktop'),
    /** The ids of what it has on the screen from before. Those that no longer stand are withdrawn. */
    shown: z.array(id).optional(),
    /** It has no terminal, and ends on the event `watch.stop`. */
    isInBackground: z.boolean().optional(),
  }),
  z.object({
    kind: z.literal('browser'),
    name: z.string().max(40),
    pageUrl: z.string().max(300),
    /** The browser's language, as a tag such as de-AT. */
    language: z.string().max(40).optional(),
    /** When one of its windows last had the focus. */
    usedAt: z.number(),
    /** Whether the browser will still have the extension after a restart. */
    isKept: z.boolean().optional(),
  }),
]);

/** Rules arrive unparsed, so that the rule parser can word its own refusals. */
const ruleInput = z.unknown();
/** Keeps the change, and so what it removes, for an hour in which it can be undone. */
const undoable = z.boolean().optional();
const ruleIds = z.array(id).max(LIMITS.rules);
/** `order` arranges the rules along with it, as `rules.order` does. */
const placedRule = z.object({ rule: ruleInput, order: ruleIds.optional() });
/** `dropExcluded` moves the waiting mail that now belongs to another rule, or to none. */
const ruleToSave = placedRule.extend({ dropExcluded: z.boolean().optional() });

export const METHODS = {
  hello: {
    params: z.object({ protocol: z.int().min(1) }),
    result: z.object({ protocol: z.number(), version: z.string() }),
  },
  status: { params: nothing, result: statusSchema },
  retire: { params: nothing, result: nothing },
  reload: { params: nothing, result: nothing },
  /** It is not available to a Rulie that is not installed. */
  'autostart.get': {
    params: nothing,
    result: z.object({ isOn: z.boolean(), isAvailable: z.boolean() }),
  },
  /** Also starts or stops the watcher in the background. */
  'autostart.set': { params: z.object({ isOn: z.boolean() }), result: nothing },
  'watch.stop': { params: nothing, result: z.object({ wasRunning: z.boolean() }) },

  'accounts.list': { params: paging, result: pageOf(accountViewSchema) },
  'accounts.discover': {
    params: accountFieldsSchema.pick({ email: true }),
    result: discoverySchema,
  },
  'accounts.create': { params: newAccountSchema, result: accountViewSchema },
  'accounts.update': { params: accountChangesSchema.extend({ id }), result: accountViewSchema },
  'accounts.test': {
    params: accountChangesSchema.extend({ id: id.optional() }),
    /** `incoming` has the folders that `allFolders` stands for. */
    result: z.object({
      folders: z.array(z.string()),
      incoming: z.array(z.string()),
      idle: z.boolean(),
      isGmail: z.boolean(),
    }),
  },
  'accounts.delete': { params: byId, result: nothing },
  'accounts.restore': { params: byId, result: accountViewSchema },

  'signIn.start': { params: signInRequestSchema, result: promptSchema },
  'signIn.wait': { params: byId, result: signInOutcomeSchema },
  'signIn.cancel': { params: byId, result: nothing },

  /** `unchecked` has the ids of the accounts that could not be reached. */
  'mail.check': { params: nothing, result: z.object({ unchecked: z.array(z.string()) }) },
  'mail.read': { params: byId, result: mailContentSchema },
  'mail.glance': { params: z.object({ ids: z.array(id).max(50) }), result: z.array(glanceSchema) },
  'mail.open': { params: byId, result: openingSchema },
  'mail.reply': { params: byId, result: openingSchema },
  'mail.unsubscribe': { params: byId, result: openingSchema },
  /** `digestOf` picks the mail that one rule's digests have told of, or with null the mail that has rung. */
  'mail.notified': {
    params: paging.extend({ byThread, accountId: id.optional(), digestOf: id.nullish() }),
    result: pageOf(notifiedSchema),
  },
  'mail.keptBack': { params: z.object({ accountId: id.optional() }), result: keptBackSchema },
  'mail.act': { params: acting.extend({ ids: z.array(id) }), result: acted },
  /** The latest action of the last hour that is not undone, from whichever view or notification. */
  'mail.lastAction': {
    params: nothing,
    result: z.object({
      last: z
        .object({
          action: z.enum(MAIL_ACTIONS).exclude(['undo']),
          ids: z.array(z.string()),
          subject: z.string().optional(),
        })
        .nullable(),
    }),
  },
  'mail.senders': { params: z.object({ typed: z.string() }), result: z.array(senderSchema) },
  'mail.relations': { params: partiesSchema, result: relationsSchema },
  'mail.clear': { params: z.object({ accountId: id.optional() }), result: nothing },
  'activity.list': {
    params: paging.extend({
      search: z.string().optional(),
      status: activitySchema.shape.status.optional(),
      fetchKinds: z.boolean().optional(),
    }),
    result: pageOf(activitySchema),
  },

  'activity.misses': { params: paging.extend({ id }), result: pageOf(missSchema) },
  'senders.list': { params: paging, result: pageOf(senderKindSchema) },
  'senders.setKind': {
    params: z.object({ address, kind: z.enum(AUTHORS).nullable() }),
    result: nothing,
  },
  'preferences.list': { params: paging, result: pageOf(preferenceSchema) },
  'preferences.remove': { params: byId, result: nothing },
  'vips.suggest': { params: nothing, result: z.array(vipSuggestionSchema) },
  'vips.add': { params: z.object({ addresses: z.array(address).max(100) }), result: nothing },
  'report.get': { params: nothing, result: reportSchema },
  'mutes.list': { params: paging, result: pageOf(muteSchema) },
  'mutes.remove': { params: byId, result: nothing },

  /** With `isFresh`, it waits a few seconds for a look at the servers. */
  'reminders.list': {
    params: paging.extend({ isFresh: z.boolean().optional() }),
    result: pageOf(reminderSchema),
  },
  'reminders.sent': { params: nothing, result: z.array(sentMailSchema) },
  'reminders.add': { params: byId.extend({ until: moment }), result: reminderSchema },
  'reminders.postpone': { params: byId.extend({ until: moment }), result: reminderSchema },
  'reminders.remove': { params: byId, result: nothing },
  /** An account with no webmail gives the mail's text. */
  'reminders.open': {
    params: byId,
    result: z.union([openingSchema, z.object({ text: z.string() })]),
  },

  'rules.list': { params: paging, result: pageOf(savedRuleSchema) },
  'rules.create': { params: ruleToSave, result: savedRuleSchema },
  /** With `expected`, a saved rule that differs from that is not overwritten. */
  'rules.update': {
    params: ruleToSave.extend({ expected: ruleInput.optional() }),
    result: savedRuleSchema,
  },
  'rules.delete': {
    params: byId.extend({ undoable }),
    result: z.object({ revisionId: z.int().optional() }),
  },
  'rules.order': { params: z.object({ ids: ruleIds }), result: nothing },
  'rules.preview': { params: placedRule, result: previewSchema },
  /** Without `rules` or `quietHours`, it takes the saved ones. `added` are placed among them as an import would. */
  'rules.replay': {
    params: z.object({
      rules: z.array(ruleInput).max(LIMITS.rules).optional(),
      added: z.array(ruleInput).max(LIMITS.rules).optional(),
      quietHours: settingsSchema.shape.quietHours.optional(),
      /** Further senders to take for VIPs. */
      vips: z.array(address).max(100).optional(),
    }),
    result: replaySchema,
  },
  'rules.warnings': { params: nothing, result: z.array(ruleWarningSchema) },
  'rules.review': {
    params: importRequestSchema.pick({ text: true, language: true }),
    result: importReviewSchema,
  },
  'rules.import': { params: importRequestSchema, result: importReportSchema },

  'notifications.list': {
    params: pendingScope.extend(paging.shape),
    result: pageOf(pendingSchema),
  },
  'notifications.upcoming': {
    params: paging.extend({ accountId: id.optional() }),
    result: pageOf(upcomingSchema),
  },
  'notifications.showNow': { params: pendingScope, result: nothing },
  'notifications.test': { params: nothing, result: nothing },
  'notifications.clear': { params: pendingScope, result: z.object({ cleared: z.number() }) },
  'notifications.mails': {
    params: paging.extend({ id, byThread }),
    result: pageOf(shownMailSchema),
  },
  /** The number of its mails that are kept, and the ids of the unread ones. */
  'notifications.get': {
    params: byId,
    result: z.object({ count: z.number(), unread: z.array(z.string()) }),
  },
  'notifications.code': { params: byId, result: z.object({ code: z.string() }) },
  'notifications.open': {
    params: byId.extend({ activationToken: z.string().optional() }),
    result: openingSchema,
  },
  'notifications.act': { params: acting.extend({ id }), result: acted },
  'pause.set': {
    params: z.object({ until: z.number(), accountId: id.optional() }),
    result: nothing,
  },

  'destinations.list': { params: paging, result: pageOf(destinationViewSchema) },
  'destinations.create': { params: newDestinationSchema, result: destinationViewSchema },
  'destinations.update': {
    params: typedAddressSchema
      .partial()
      .extend({ ...destinationSchema.pick({ share: true, watchdog: true }).partial().shape, id }),
    result: destinationViewSchema,
  },
  'destinations.test': {
    params: z.union([byId, newDestinationSchema], 'needs an id, or a name, a type and a url'),
    result: nothing,
  },
  'destinations.delete': { params: byId, result: nothing },

  'presenter.register': { params: presenterSchema, result: nothing },
  'presenter.confirm': { params: z.object({ id, shown: z.boolean() }), result: nothing },
  'page.open': {
    params: z.object({ route: z.string().max(300) }),
    result: z.object({
      opened: z.boolean(),
      lastBrowser: z.string().nullable(),
      /** Whether starting that browser would start the extension. */
      isKept: z.boolean().optional(),
    }),
  },

  'backup.write': { params: nothing, result: z.object({ text: z.string() }) },
  'backup.review': { params: z.object({ text: z.string() }), result: restoreReviewSchema },
  /** `replace` has the ids of the differing items to take. Without it, the review's advice holds. */
  'backup.restore': {
    params: z.object({ text: z.string(), replace: z.array(z.string()).optional(), undoable }),
    result: restoreReportSchema,
  },
  'revisions.list': { params: paging, result: pageOf(revisionSchema) },
  /** `kept` names what was changed again since, and so stays as it is. */
  'revisions.revert': {
    params: z.object({ id: z.int() }),
    result: z.object({ kept: z.array(z.string()) }),
  },

  'settings.get': { params: nothing, result: settingsSchema },
  'settings.set': { params: settingsSchema.partial(), result: settingsSchema },
} as const;

export type Method = keyof typeof METHODS;
export type Params<M extends Method> = z.output<(typeof METHODS)[M]['params']>;
export type Result<M extends Method> = z.output<(typeof METHODS)[M]['result']>;

export type Status = z.infer<typeof statusSchema>;
export type PresenterInfo = z.infer<typeof presenterSchema>;
export type Paging = z.infer<typeof paging>;
