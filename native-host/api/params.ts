import * as z from 'zod';
import { LIMITS } from '../base/limits.ts';
import { AUTHORS } from '../rules/mail.ts';
import {
  accountChangesSchema,
  accountFieldsSchema,
  newAccountSchema,
  signInRequestSchema,
} from './account.ts';
import { MAIL_ACTIONS } from './actions.ts';
import { ACTIVITY_STATES } from './activity-states.ts';
import { destinationSchema, newDestinationSchema, typedAddressSchema } from './destination.ts';
import { importRequestSchema } from './imports.ts';
import { partiesSchema } from './relations.ts';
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

/** What each method takes. */
export const PARAMS = {
  hello: z.object({ protocol: z.int().min(1) }),
  status: nothing,
  retire: nothing,
  reload: nothing,
  'autostart.get': nothing,
  /** Also starts or stops the watcher in the background. */
  'autostart.set': z.object({ isOn: z.boolean() }),
  'watch.stop': nothing,

  'accounts.list': paging,
  'accounts.discover': accountFieldsSchema.pick({ email: true }),
  'accounts.create': newAccountSchema,
  'accounts.update': accountChangesSchema.extend({ id }),
  'accounts.test': accountChangesSchema.extend({ id: id.optional() }),
  'accounts.delete': byId,
  'accounts.restore': byId,

  'signIn.start': signInRequestSchema,
  'signIn.wait': byId,
  'signIn.cancel': byId,

  'mail.check': nothing,
  'mail.read': byId,
  'mail.glance': z.object({ ids: z.array(id).max(50) }),
  'mail.open': byId,
  'mail.reply': byId,
  'mail.unsubscribe': byId,
  /** `digestOf` picks the mail that one rule's digests have told of, or with null the mail that has rung. */
  'mail.notified': paging.extend({ byThread, accountId: id.optional(), digestOf: id.nullish() }),
  'mail.keptBack': z.object({ accountId: id.optional() }),
  'mail.act': acting.extend({ ids: z.array(id) }),
  'mail.lastAction': nothing,
  'mail.senders': z.object({ typed: z.string() }),
  'mail.relations': partiesSchema,
  'mail.clear': z.object({ accountId: id.optional() }),
  'activity.list': paging.extend({
    search: z.string().optional(),
    status: z.enum(ACTIVITY_STATES).optional(),
    fetchKinds: z.boolean().optional(),
  }),

  'activity.misses': paging.extend({ id }),
  'senders.list': paging,
  'senders.setKind': z.object({ address, kind: z.enum(AUTHORS).nullable() }),
  'preferences.list': paging,
  'preferences.remove': byId,
  'vips.suggest': nothing,
  'vips.add': z.object({ addresses: z.array(address).max(100) }),
  'report.get': nothing,
  'mutes.list': paging,
  'mutes.remove': byId,

  /** With `isFresh`, it waits a few seconds for a look at the servers. */
  'reminders.list': paging.extend({ isFresh: z.boolean().optional() }),
  'reminders.sent': nothing,
  'reminders.add': byId.extend({ until: moment }),
  'reminders.postpone': byId.extend({ until: moment }),
  'reminders.remove': byId,
  'reminders.open': byId,

  'rules.list': paging,
  'rules.create': ruleToSave,
  /** With `expected`, a saved rule that differs from that is not overwritten. */
  'rules.update': ruleToSave.extend({ expected: ruleInput.optional() }),
  'rules.delete': byId.extend({ undoable }),
  'rules.order': z.object({ ids: ruleIds }),
  'rules.preview': placedRule,
  /** Without `rules` or `quietHours`, it takes the saved ones. `added` are placed among them as an import would. */
  'rules.replay': z.object({
    rules: z.array(ruleInput).max(LIMITS.rules).optional(),
    added: z.array(ruleInput).max(LIMITS.rules).optional(),
    quietHours: settingsSchema.shape.quietHours.optional(),
    /** Further senders to take for VIPs. */
    vips: z.array(address).max(100).optional(),
  }),
  'rules.warnings': nothing,
  'rules.review': importRequestSchema.pick({ text: true, language: true }),
  'rules.import': importRequestSchema,

  'notifications.list': pendingScope.extend(paging.shape),
  'notifications.upcoming': paging.extend({ accountId: id.optional() }),
  'notifications.showNow': pendingScope,
  'notifications.test': nothing,
  'notifications.clear': pendingScope,
  'notifications.mails': paging.extend({ id, byThread }),
  'notifications.get': byId,
  'notifications.code': byId,
  'notifications.open': byId.extend({ activationToken: z.string().optional() }),
  'notifications.act': acting.extend({ id }),
  'pause.set': z.object({ until: z.number(), accountId: id.optional() }),

  'destinations.list': paging,
  'destinations.create': newDestinationSchema,
  'destinations.update': typedAddressSchema
    .partial()
    .extend({ ...destinationSchema.pick({ share: true, watchdog: true }).partial().shape, id }),
  'destinations.test': z.union(
    [byId, newDestinationSchema],
    'needs an id, or a name, a type and a url',
  ),
  'destinations.delete': byId,

  'presenter.register': presenterSchema,
  'presenter.confirm': z.object({ id, shown: z.boolean() }),
  'page.open': z.object({ route: z.string().max(300) }),

  'backup.write': nothing,
  'backup.review': z.object({ text: z.string() }),
  /** `replace` has the ids of the differing items to take. Without it, the review's advice holds. */
  'backup.restore': z.object({
    text: z.string(),
    replace: z.array(z.string()).optional(),
    undoable,
  }),
  'revisions.list': paging,
  'revisions.revert': z.object({ id: z.int() }),

  'settings.get': nothing,
  'settings.set': settingsSchema.partial(),
} as const;

export type PresenterInfo = z.infer<typeof presenterSchema>;
export type Paging = z.infer<typeof paging>;
