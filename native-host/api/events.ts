import * as z from 'zod';
import { notificationSchema } from './notification.ts';

const topicSchema = z.enum([
  'accounts',
  'rules',
  'notifications',
  'settings',
  'texts',
  'destinations',
  'reminders',
]);

export const eventSchema = z.discriminatedUnion('event', [
  z.object({ event: z.literal('changed'), data: z.object({ topics: z.array(topicSchema) }) }),
  z.object({ event: z.literal('notification.show'), data: notificationSchema }),
  z.object({ event: z.literal('notification.withdraw'), data: z.object({ id: z.string() }) }),
  z.object({ event: z.literal('retiring'), data: z.object({}) }),
  z.object({ event: z.literal('watch.stop'), data: z.object({}) }),
  z.object({ event: z.literal('page.open'), data: z.object({ route: z.string() }) }),
]);

export type Topic = z.infer<typeof topicSchema>;
export type HostEvent = z.infer<typeof eventSchema>;
