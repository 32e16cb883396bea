import type { MailText } from '../../rules/mail.ts';
import type { BodyPart } from '../decode/body-text.ts';
import type { DecodedHeaders } from '../decode/headers.ts';

/** A mail as the server describes it. */
export interface FetchedMail extends DecodedHeaders {
  uid: number;
  isRead: boolean;
  isDeleted: boolean;
  /** A draft, or one of the sent copies that Gmail also shows under labels and in All Mail. */
  isOutgoing: boolean;
  /** It lies in the inbox, and a spam filter has flagged it. */
  isJunk?: boolean;
  isOutsidePrimary?: boolean;
  /** When it reached the server. Absent when the server gave no date that can be read. */
  arrivedAt?: number;
  /** It has only just come, though `arrivedAt` is long ago by Rulie's clock. */
  hasJustArrived?: boolean;
  size: number;
  /** Absent when the server did not describe the mail's structure. */
  textParts?: BodyPart[];
  /** Fetched only when a rule needs it. */
  text?: MailText;
  /** When its text was first asked for. */
  waitingSince?: number;
}
