/** `newAddress`: the user knows the sender's name, but not this address. `replyElsewhere` goes with `replyDomain`. */
export const CAUTIONS = ['forged', 'junk', 'newAddress', 'replyElsewhere'] as const;
