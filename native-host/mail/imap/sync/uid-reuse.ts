import type { SyncCursor } from '../../../store/account-store.ts';
import { stableId } from '../../../system/stable-id.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';
import { fetchHeaders } from '../fetch-mail.ts';
import { saysMailIsGone } from '../refusal.ts';
import type { FolderSource } from './folder-source.ts';

type Anchor = NonNullable<SyncCursor['anchor']>;
type Finding = 'same' | 'other' | 'absent' | 'refused';

export function anchorOf({ uid, headers, date, arrivedAt }: FetchedMail): Anchor {
  return { uid, hash: stableId(headers.messageId, date, arrivedAt ?? 0) };
}

/**
 * A mailbox that was restored from a backup may keep its UIDVALIDITY, and give old UIDs to new mail.
 * UIDNEXT going back shows that. So does another mail under the newest UID read, which is all that
 * is left to see once new mail has brought UIDNEXT up again.
 */
export class UidReuseCheck {
  private readonly checkedConnections = new WeakSet<ImapConnection>();
  /** A server that always reports UIDNEXT too low must not cause a resync at every check. */
  private distrustedUidNext: number | undefined;
  private didLoseConnection = false;

  constructor(private readonly source: FolderSource) {}

  /** The anchor is looked at once a connection, since a restore ends the open ones. */
  async areStoredUidsInvalid(connection: ImapConnection, opened: OpenFolder): Promise<boolean> {
    const { uidValidity, uidNext, count } = opened;
    const { cursor } = this.source;
    if (uidValidity !== cursor.uidValidity || cursor.isOutgoing) {
      return uidValidity !== cursor.uidValidity;
    }
    const wentBack = uidNext !== undefined && uidNext <= cursor.lastUid;
    const isNewSign = wentBack && uidNext !== this.distrustedUidNext;
    if (!isNewSign && !cursor.uncheckedAnchor && this.checkedConnections.has(connection)) {
      return false;
    }
    const anchor = cursor.uncheckedAnchor ?? cursor.anchor;
    const found = anchor && count > 0 ? await this.lookAt(connection, anchor) : 'absent';
    const uncheckedAnchor = found === 'refused' ? anchor : undefined;
    if (uncheckedAnchor !== cursor.uncheckedAnchor) {
      this.source.saveCursor({ uncheckedAnchor });
    }
    this.checkedConnections.add(connection);
    this.distrustedUidNext = wentBack ? uidNext : undefined;
    const isProvenSound = found === 'same' && anchor?.uid === cursor.lastUid;
    return found === 'other' || (isNewSign && !isProvenSound);
  }

  /** Trusts UIDNEXT again once it is above the cursor, as it is on a sound server after a resync. */
  noteUidNext(uidNext: number | undefined): void {
    if ((uidNext ?? 0) > this.source.cursor.lastUid) {
      this.distrustedUidNext = undefined;
    }
  }

  private async lookAt(connection: ImapConnection, anchor: Anchor): Promise<Finding> {
    // Fetching the anchor may be what ends the connection. The next one skips it, and so reads new mail.
    if (this.didLoseConnection) {
      this.didLoseConnection = false;
      return 'refused';
    }
    this.didLoseConnection = true;
    const mails = await fetchHeaders(connection, [anchor.uid], { withStructure: false });
    this.didLoseConnection = false;
    const mail = mails.find(({ uid }) => uid === anchor.uid);
    if (mail) {
      return anchorOf(mail).hash === anchor.hash ? 'same' : 'other';
    }
    return connection.refusal && !saysMailIsGone(connection.refusal) ? 'refused' : 'absent';
  }
}
