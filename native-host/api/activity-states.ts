/** What has become of a mail, as Activity sums it up. */
export const ACTIVITY_STATES = ['told', 'held', 'silent'] as const;
