import { LIMITS } from '../../api/limits.ts';
import { decodeEncodedWords } from './encoded-words.ts';
import { fileNameOf, findTextParts, type MimePart } from './text-parts.ts';

/** No file system takes a longer name. The end is kept, since that says what kind of file it is. */
const LONGEST_NAME = 255;

/** The names of the files in a mail, from its structure alone. An attached mail is not opened. */
export function findAttachmentNames(root: MimePart): string[] {
  const body = new Set(findTextParts(root).map(({ node }) => node));
  const names: string[] = [];
  const unvisited = [root];
  for (
    let node = unvisited.pop();
    node && names.length < LIMITS.attachmentNames;
    node = unvisited.pop()
  ) {
    const name = fileNameOf(node);
    if (node.type.startsWith('multipart/')) {
      unvisited.push(...(node.childNodes ?? []).slice(0, LIMITS.partsPerLevel).reverse());
    } else if (name && !body.has(node)) {
      names.push(decodeEncodedWords(name, undefined).slice(-LONGEST_NAME));
    }
  }
  return names;
}
