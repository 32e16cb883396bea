import { LIMITS } from '../../base/limits.ts';
import { fileNameOf, findTextParts, isInlinePage, type MimePart } from './text-parts.ts';

/** No file system takes a longer name. The end is kept, since that says what kind of file it is. */
const LONGEST_NAME = 255;

const SIGNATURE_NAME = /^(smime\.p7s|(openpgp_)?signature(\.asc)?)$/i;

/** The names of a mail's files, '' for a nameless one. An attached mail is not opened. */
export function findAttachmentNames(root: MimePart): string[] {
  const texts = findTextParts(root).map(({ node }) => node);
  // A named page beside the mail's own text is both text and a file.
  const hasOwnText = texts.some((node) => !isFile(node));
  const body = new Set(texts.filter((node) => !(hasOwnText && isInlinePage(node))));
  const names: string[] = [];
  const unvisited = [root];
  for (
    let node = unvisited.pop();
    node && names.length < LIMITS.attachmentNames;
    node = unvisited.pop()
  ) {
    if (node.type.startsWith('multipart/')) {
      const count = node.type === 'multipart/signed' ? 1 : LIMITS.partsPerLevel;
      const children = (node.childNodes ?? []).slice(0, count);
      const isPage = node.type === 'multipart/related';
      unvisited.push(...children.filter((child) => !(isPage && isShownInText(child))).reverse());
    } else if (isFile(node) && !body.has(node) && !isSignature(node)) {
      names.push((fileNameOf(node) ?? '').slice(-LONGEST_NAME));
    }
  }
  return names;
}

/** Such as the logo in a signature. */
function isShownInText({ type, disposition }: MimePart): boolean {
  return type.startsWith('image/') && disposition !== 'attachment';
}

/** Lists and gateways move it out of its multipart/signed. A file's own, as in app.zip.asc, is a file. */
function isSignature(node: MimePart): boolean {
  const name = fileNameOf(node);
  return name ? SIGNATURE_NAME.test(name) : /(pkcs7|pgp)-signature$/.test(node.type);
}

function isFile(node: MimePart): boolean {
  const isAttached = node.disposition === 'attachment' || node.type === 'message/rfc822';
  return isAttached || fileNameOf(node) !== undefined;
}
