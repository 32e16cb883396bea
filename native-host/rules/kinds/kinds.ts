import { type Authorship, KINDS, type Kind, type Mail } from '../model.ts';
import { onlyRecipientOf } from './parties.ts';

type Judged = Pick<Mail, 'headers' | 'relations'>;

/** Gives nothing while it cannot be told. */
export function isOfKind(kind: Kind, mail: Judged): boolean | undefined {
  const { headers, relations } = mail;
  const { traits } = headers;
  if (!traits) {
    return undefined;
  }
  switch (kind) {
    case 'code':
      return traits.hasCode;
    case 'invitation':
      return traits.isInvitation || (headers.missing ? undefined : traits.isInvitation);
    case 'direct':
      return (
        !traits.isViaList && onlyRecipientOf(headers) !== undefined && relations?.isToOwnAddress()
      );
    case 'known':
      return relations?.isFromKnown();
    case 'reply':
      return relations?.isReply();
    default: {
      const authorship = authorshipOf(mail);
      // Mail that is surely a machine's is in doubt only between newsletter and automated, so "person" is decided.
      const isOpen = authorship?.isDoubtful && (kind !== 'person' || authorship.kind === 'person');
      return isOpen ? undefined : authorship?.kind === kind;
    }
  }
}

export function kindsOf(mail: Judged): Kind[] {
  return KINDS.filter((kind) => isOfKind(kind, mail));
}

export function authorshipOf({ headers, relations }: Judged): Authorship | undefined {
  const kind = relations?.correctedKind();
  return kind ? { kind, sign: 'corrected' } : headers.traits?.authorship;
}
