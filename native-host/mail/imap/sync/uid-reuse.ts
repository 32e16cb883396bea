import type { SyncCursor } from '../../../store/account-store.ts';
import { stableId } from '../../../system/stable-id.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import { fetchHeaders } from '../fetch-mail.ts';

export function anchorOf({
  uid,
  headers,
  date,
  arrivedAt,
}: FetchedMail): NonNullable<SyncCursor['anchor']> {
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

  /** The anchor is looked at once a connection, since a restore ends the open ones. */
  async areUidsReused(
    connection: ImapConnection,
    cursor: SyncCursor,
    uidNext: number | undefined,
  ): Promise<boolean> {
    const wentBack = uidNext !== undefined && uidNext <= cursor.lastUid;
    const isNewSign = wentBack && uidNext !== this.distrustedUidNext;
    if (!isNewSign && this.checkedConnections.has(connection)) {
      return false;
    }
    const anchor = await lookAtAnchor(connection, cursor);
    this.checkedConnections.add(connection);
    this.distrustedUidNext = wentBack ? uidNext : undefined;
    const isProvenSound = anchor === 'same' && cursor.anchor?.uid === cursor.lastUid;
    return anchor === 'other' || (isNewSign && !isProvenSound);
  }

  /** For after a resync, when a sound server's UIDNEXT is above the cursor again. */
  noteUidNext(cursor: SyncCursor, uidNext: number | undefined): void {
    if ((uidNext ?? 0) > cursor.lastUid) {
      this.distrustedUidNext = undefined;
    }
  }
}

async function lookAtAnchor(
  connection: ImapConnection,
  { anchor }: SyncCursor,
): Promise<'same' | 'other' | 'unknown'> {
  const mails = anchor
    ? await fetchHeaders(connection, [anchor.uid], { withStructure: false })
    : [];
  const mail = mails.find(({ uid }) => uid === anchor?.uid);
  if (!mail) {
    return 'unknown';
  }
  return anchorOf(mail).hash === anchor?.hash ? 'same' : 'other';
}
