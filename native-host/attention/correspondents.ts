import type { SenderKind } from '../api/insight.ts';
import { type Parties, withoutPlusTag } from '../rules/kinds/parties.ts';
import type { Author, Relations } from '../rules/model.ts';
import type { SentPart } from '../store/sent-store.ts';
import type { Store } from '../store/store.ts';

/** Whom the user deals with, by what they have sent and by the senders whose kind they have corrected. */
export class Correspondents {
  constructor(
    private readonly store: Store,
    private readonly ownAddresses: () => string[],
  ) {}

  corrections(): SenderKind[] {
    return this.store.senderKinds.list();
  }

  correctionOf({ sender, senderAlias }: Parties): Author | undefined {
    const { senderKinds } = this.store;
    return senderKinds.find(sender) ?? (senderAlias ? senderKinds.find(senderAlias) : undefined);
  }

  /** Null takes the correction back. */
  correct(address: string, kind: Author | null): void {
    this.store.senderKinds.set(address, kind);
  }

  /** What is not among the sent mail counts as "no" only if `isUpToDate` says so. */
  relationsOf(parties: Parties, isUpToDate = () => true): Relations {
    const { sender, senderAlias = '', recipient = '', references } = parties;
    const inSent = (part: SentPart, values: string[]): boolean | undefined => {
      const wanted = values.filter(Boolean);
      if (wanted.length === 0) {
        return false;
      }
      return this.store.sent.hasAny(part, wanted) || (isUpToDate() ? false : undefined);
    };
    const bare = withoutPlusTag(recipient);
    return {
      correctedKind: () => this.correctionOf(parties),
      isFromKnown: () => inSent('recipients', [sender, senderAlias]),
      isReply: () => inSent('messageIds', references),
      isToOwnAddress: () =>
        this.ownAddresses().some((address) => withoutPlusTag(address.toLowerCase()) === bare) ||
        inSent('senders', [recipient, bare]),
    };
  }
}
