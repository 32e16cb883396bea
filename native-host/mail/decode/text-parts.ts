import { LIMITS } from '../../api/limits.ts';
import { expansionOf } from './transfer-encoding.ts';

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
  const unvisited = [root];
  for (
    let node = unvisited.pop();
    node && found.length < LIMITS.textParts;
    node = unvisited.pop()
  ) {
    if (node !== root && node.disposition === 'attachment') {
      continue;
    }
    if (node.type.startsWith('multipart/') && node.childNodes?.length) {
      unvisited.push(...node.childNodes.slice(0, LIMITS.partsPerLevel).reverse());
      continue;
    }
    const alternative = alternativeOf(node, found.length === 0);
    if (alternative && room[alternative] > 0) {
      const expansion = expansionOf(node.encoding);
      found.push({ node, alternative, maxBytes: Math.ceil(room[alternative] * expansion) });
      room[alternative] -= Math.floor((node.size ?? 0) / expansion);
    }
  }
  return found;
}

export function findBodyCharset(parts: TextPart[]): string | undefined {
  return parts.map(({ node }) => node.parameters?.charset).find(Boolean);
}

function alternativeOf(node: MimePart, isFirst: boolean): TextPart['alternative'] | undefined {
  const hasFileName = Boolean(node.dispositionParameters?.filename ?? node.parameters?.name);
  const isFile = node.disposition === 'attachment' ? hasFileName : hasFileName && !isFirst;
  if (isFile) {
    return undefined;
  }
  if (node.type === 'text/html') {
    return 'html';
  }
  // A type that is no type at all is read as plain text, as mail programs do.
  const isMalformed = !/^[^/]+\/[^/]+$/.test(node.type);
  return node.type === 'text/plain' || isMalformed ? 'plain' : undefined;
}
