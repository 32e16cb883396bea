export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function rule(name = 'Everything', more = {}) {
  return { name, notificationSchedule: { type: 'immediately' }, ...more };
}

export function filter(field, match, query, type = 'include') {
  return { type, field, match, query };
}

/** A daily digest that next fires this long from now. Rulie's test processes run on UTC. */
export function digestIn(delay, name = 'Digest', more = {}) {
  return rule(name, {
    notificationSchedule: { type: 'at', time: (Date.now() + delay) % DAY },
    ...more,
  });
}
