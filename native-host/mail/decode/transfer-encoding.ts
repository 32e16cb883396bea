import { decode as decodeQuotedPrintable } from 'libqp';

/** How many bytes on the wire one decoded byte can take, line breaks included. */
export function expansionOf(encoding: string | undefined): number {
  if (encoding === 'base64') {
    return 1.4;
  }
  return encoding === 'quoted-printable' ? 3.2 : 1;
}

export function decodeTransfer(bytes: Buffer, encoding: string | undefined): Buffer {
  if (encoding === 'base64') {
    return decodeBase64(bytes.toString('latin1'));
  }
  return encoding === 'quoted-printable' ? decodeQuotedPrintable(bytes) : bytes;
}

/** Some senders pad every line, and Node would stop at the first padding. */
export function decodeBase64(text: string): Buffer {
  return Buffer.concat(text.split(/=+/).map((run) => Buffer.from(run, 'base64')));
}
