import { LIMITS } from '../../base/limits.ts';
import {
  fileNameOf,
  findTextParts,
  isInlinePage,
  listLeaves,
  type MimePart,
} from './text-parts.ts';

/** No file system takes a longer name. The end is kept, since that says what kind of file it is. */
const LONGEST_NAME = 255;

const SIGNATURE_NAME = /^(smime\.p7s|(openpgp_)?signature(\.asc)?)$/i;

/** The names of a mail's files, '' for a nameless one. An attached mail is not opened. */
export function findAttachmentNames(root: MimePart): string[] {
  const texts = findTextParts(root).map(({ node }) => node);
  // A named page beside the mail's own text is both text and a file.
  const hasOwnText = texts.some((node) => !isFile(node));
  const body = new Set(texts.filter((node) => !(hasOwnText && isInlinePage(node))));
  return listLeaves(root, mayBeFile)
    .filter(({ node }) => isFile(node) && !body.has(node) && !isSignature(node))
    .slice(0, LIMITS.attachmentNames)
    .map(({ node }) => (fileNameOf(node) ?? '').slice(-LONGEST_NAME));
}

/** False for the signature of a signed mail, and for a picture that the text shows, such as a logo. */
function mayBeFile(node: MimePart, { type, childNodes = [] }: MimePart): boolean {
  if (type === 'multipart/signed') {
    return node === childNodes[0];
  }
  const isInlineImage = node.type.startsWith('image/') && node.disposition !== 'attachment';
  return !(type === 'multipart/related' && isInlineImage);
}

/** A mail's signature that a list has moved out of multipart/signed. One like app.zip.asc is a file. */
function isSignature(node: MimePart): boolean {
  const name = fileNameOf(node);
  return name ? SIGNATURE_NAME.test(name) : /(pkcs7|pgp)-signature$/.test(node.type);
}

function isFile(node: MimePart): boolean {
  const isAttached = node.disposition === 'attachment' || node.type === 'message/rfc822';
  return isAttached || fileNameOf(node) !== undefined;
}
