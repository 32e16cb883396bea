export const DESTINATION_TYPES = ['ntfy', 'webhook'] as const;

/** What leaves the computer: sender and subject, the sender only, or only the rule's name. */
export const SHARES = ['subject', 'sender', 'rule'] as const;

export type DestinationType = (typeof DESTINATION_TYPES)[number];
export type Share = (typeof SHARES)[number];

/** Rules name a destination in any letter case. */
export function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}
