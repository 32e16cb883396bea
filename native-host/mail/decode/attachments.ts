import { LIMITS } from '../../base/limits.ts';
import { decodeEncodedWords } from './encoded-words.ts';
import { fileNameOf, findTextParts, isInlinePage, type MimePart } from './text-parts.ts';

/** No file system takes a longer name. The end is kept, since that says what kind of file it is. */
const LONGEST_NAME = 255;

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
      const children = (node.childNodes ?? []).slice(0, LIMITS.partsPerLevel);
      const isPage = node.type === 'multipart/related';
      unvisited.push(...children.filter((child) => !(isPage && isShownInText(child))).reverse());
    } else if (isFile(node) && !body.has(node)) {
      names.push(decodeEncodedWords(fileNameOf(node) ?? '').slice(-LONGEST_NAME));
    }
  }
  return names;
}

/** Such as the logo in a signature. */
function isShownInText({ type, disposition }: MimePart): boolean {
  return type.startsWith('image/') && disposition !== 'attachment';
}

function isFile(node: MimePart): boolean {
  const isAttached = node.disposition === 'attachment' || node.type === 'message/rfc822';
  return isAttached || fileNameOf(node) !== undefined;
}
