import { LIMITS } from '../../base/limits.ts';
import { expansionOf } from './transfer-encoding.ts';

/** The IMAP section for everything after the headers. */
export const WHOLE_BODY = 'TEXT';

/** A node of a mail's MIME tree, whether a server described it or it was read from a file. */
export interface MimePart {
  /** Its IMAP section, such as "1.2". The root has none. */
  part?: string;
  type: string;
  parameters?: Record<string, string>;
  encoding?: string;
  size?: number;
  disposition?: string;
  dispositionParameters?: Record<string, string>;
  childNodes?: MimePart[];
}

export interface TextPart {
  node: MimePart;
  alternative: 'plain' | 'html';
  /** How much of it, still encoded, the limit on text leaves room for. */
  maxBytes: number;
}

/** The parts that make up the text a reader sees: no attachments and no attached mails. */
export function findTextParts(root: MimePart): TextPart[] {
  const room = { plain: LIMITS.textBytes, html: LIMITS.textBytes };
  const found: TextPart[] = [];
  for (const { node, alternative } of chooseReadable(root).slice(0, LIMITS.textParts)) {
    if (room[alternative] > 0) {
      const expansion = expansionOf(node.encoding);
      found.push({ node, alternative, maxBytes: Math.ceil(room[alternative] * expansion) });
      room[alternative] -= Math.floor((node.size ?? 0) / expansion);
    }
  }
  return found;
}

type Readable = Omit<TextPart, 'maxBytes'>;
type Leaf = { node: MimePart; parent?: MimePart };

/** Text with a file name is a file, unless it is an alternative, an inline page or the only text. */
function chooseReadable(root: MimePart): Readable[] {
  if (hasLostItsParts(root)) {
    return [{ node: { part: WHOLE_BODY, type: 'text/plain' }, alternative: 'plain' }];
  }
  // The parts of a digest are attached mails.
  const isUnattached = (node: MimePart, parent: MimePart): boolean =>
    node.disposition !== 'attachment' && parent.type !== 'multipart/digest';
  const leaves = listLeaves(root, isUnattached).flatMap(({ node, parent }) => {
    const alternative = alternativeOf(node);
    const isFile = fileNameOf(node) !== undefined && parent?.type !== 'multipart/alternative';
    return alternative ? [{ node, alternative, isFile }] : [];
  });
  const proper = leaves.filter(({ node, isFile }) => !isFile || isInlinePage(node));
  const inline = leaves.filter(({ node }) => node.disposition !== 'attachment');
  return leaves.some(({ isFile }) => !isFile) ? proper : inline.slice(0, 1);
}

/** Mail programs show an inline HTML part in place, whatever its file name. */
export function isInlinePage({ type, disposition }: MimePart): boolean {
  return type === 'text/html' && disposition === 'inline';
}

/** A multipart mail whose boundary is never met. Servers give it no parts, or one empty one. */
function hasLostItsParts({ type, childNodes = [] }: MimePart): boolean {
  const [first] = childNodes;
  const isEmpty = !first || (childNodes.length === 1 && !first.size && !first.childNodes?.length);
  return type.startsWith('multipart/') && isEmpty;
}

/**
 * The parts that hold content, in reading order. Attached mails are not opened, and a part for
 * which `isWanted` gives false is left out with all that is below it.
 */
export function listLeaves(
  root: MimePart,
  isWanted: (node: MimePart, parent: MimePart) => boolean = () => true,
): Leaf[] {
  const leaves: Leaf[] = [];
  const unvisited: Leaf[] = [{ node: root }];
  for (let next = unvisited.pop(); next; next = unvisited.pop()) {
    const parent = next.node;
    if (parent.type.startsWith('multipart/')) {
      const children = (parent.childNodes ?? []).slice(0, LIMITS.partsPerLevel);
      const wanted = children.filter((node) => isWanted(node, parent));
      unvisited.push(...wanted.reverse().map((node) => ({ node, parent })));
    } else {
      leaves.push(next);
    }
  }
  return leaves;
}

export function fileNameOf(node: MimePart): string | undefined {
  return node.dispositionParameters?.filename || node.parameters?.name || undefined;
}

function alternativeOf(node: MimePart): TextPart['alternative'] | undefined {
  if (node.type === 'text/html') {
    return 'html';
  }
  // A type that is no type at all is read as plain text, as mail programs do.
  const isMalformed = !/^[^/]+\/[^/]+$/.test(node.type);
  return node.type === 'text/plain' || isMalformed ? 'plain' : undefined;
}
