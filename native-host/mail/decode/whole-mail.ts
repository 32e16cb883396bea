import { finished } from 'node:stream/promises';
import mailsplit, { type MimeNode, type SplitterChunk } from '@zone-eu/mailsplit';
import { LIMITS } from '../../base/limits.ts';
import type { MailText } from '../../rules/mail.ts';
import { decodeBodyText, findBodyParts } from './body-text.ts';
import { joinHeaderFields, splitHeaderFields } from './header-fields.ts';
import { type DecodedHeaders, decodeHeaders } from './headers.ts';
import { type MimePart, WHOLE_BODY } from './text-parts.ts';
import { withSettledTraits } from './traits.ts';

const STRUCTURE_FIELDS = ['content-type', 'content-transfer-encoding', 'content-disposition'];

export interface WholeMail extends DecodedHeaders {
  text: MailText;
}

interface MimeTree {
  root: MimePart;
  contents: Map<MimePart, Buffer[]>;
}

/** Reads a mail from its source, as far as it can be read. */
export async function decodeWholeMail(source: Buffer): Promise<WholeMail> {
  const bodyStart = findBodyStart(source);
  const fields = splitHeaderFields(source.subarray(0, bodyStart));
  const structure = joinHeaderFields(fields.filter(({ name }) => STRUCTURE_FIELDS.includes(name)));
  const body = source.subarray(bodyStart);
  const pieces = [structure.subarray(0, LIMITS.headerBytes), Buffer.from('\r\n'), body];
  const { root, contents } = await splitMime(Buffer.concat(pieces));
  const decoded = decodeHeaders(source.subarray(0, bodyStart), root, { isWhole: true });
  const text = decodeBodyText(findBodyParts(root), ({ node }) =>
    node.part === WHOLE_BODY ? body : Buffer.concat(contents.get(node) ?? []),
  );
  return { ...decoded, headers: withSettledTraits(decoded.headers, text), text };
}

function findBodyStart(source: Buffer): number {
  const ends = ['\n\n', '\n\r\n']
    .map((blankLine) => ({ at: source.indexOf(blankLine), length: blankLine.length }))
    .filter(({ at }) => at >= 0)
    .map(({ at, length }) => at + length);
  return Math.min(source.length, ...ends);
}

async function splitMime(source: Buffer): Promise<MimeTree> {
  const tree: MimeTree = { root: { type: 'text/plain' }, contents: new Map() };
  const parts = new Map<unknown, MimePart>();
  const splitter = new mailsplit.Splitter({ ignoreEmbedded: true });
  splitter.on('data', (chunk: SplitterChunk) => {
    if (chunk.type === 'node') {
      const part = describeNode(chunk);
      parts.set(chunk, part);
      parts.get(chunk.parentNode)?.childNodes?.push(part);
      tree.contents.set(part, []);
      tree.root = chunk.root ? part : tree.root;
      return;
    }
    const part = parts.get(chunk.node);
    if (part && chunk.type === 'body' && chunk.value) {
      part.size = (part.size ?? 0) + chunk.value.length;
      tree.contents.get(part)?.push(chunk.value);
    }
  });
  splitter.end(source);
  // Past its limits on parts and header size the splitter gives up. What it read until then stands.
  await finished(splitter).catch(() => {});
  return tree;
}

function describeNode(node: MimeNode): MimePart {
  const contentType = node.headers ? node.headers.getFirst('content-type') : '';
  return {
    type: node.contentType || 'text/plain',
    encoding: node.encoding || undefined,
    disposition: node.disposition || undefined,
    dispositionParameters: node.filename ? { filename: node.filename } : undefined,
    parameters: {
      charset: node.charset || '',
      method: /\bmethod="?(\w+)/i.exec(contentType)?.[1] ?? '',
      format: node.flowed ? 'flowed' : '',
      delsp: node.delSp ? 'yes' : '',
    },
    childNodes: [],
  };
}
