import type { HostMessage, ReplyPart } from '../api/protocol.ts';
import { RulieError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';

const PREFIX_BYTES = 4;

/** Chrome sends nothing larger, so a length past this is noise and not a frame to be skipped. */
const LARGEST_REAL_FRAME = 64 * 2 ** 20;

/** Encoded again as a JSON string, one UTF-16 unit takes six bytes at most. */
const PART_LENGTH = Math.floor(LIMITS.frameFromHostBytes / 7);

export type Frame = { message: unknown } | { fault: RulieError };

export function encodeFrame(message: unknown): Buffer {
  const body = Buffer.from(JSON.stringify(message));
  // Browsers want the length in the machine's own byte order, which is that of a typed array.
  return Buffer.concat([Buffer.from(Uint32Array.of(body.length).buffer), body]);
}

/** One frame, or several parts where a reply would pass the size that browsers take. */
export function encodeHostMessage(message: HostMessage): Buffer[] {
  const whole = encodeFrame(message);
  if (whole.length <= LIMITS.frameFromHostBytes || 'event' in message) {
    return [whole];
  }
  const json = whole.toString('utf8', PREFIX_BYTES);
  const frames: Buffer[] = [];
  let start = 0;
  while (start < json.length) {
    // Chrome replaces half a surrogate pair as it parses, so a part never ends inside one.
    const part = json.slice(start, start + PART_LENGTH).replace(/[\uD800-\uDBFF]$/, '');
    start += part.length;
    const slice: ReplyPart = { id: message.id, part, last: start >= json.length };
    frames.push(encodeFrame(slice));
  }
  return frames;
}

/** Turns a stream of bytes, however it is cut, into messages and faults. */
export class FrameReader {
  private chunks: Buffer[] = [];
  private buffered = 0;
  private bodyLength: number | undefined;
  private bytesToSkip = 0;

  *read(chunk: Buffer): Generator<Frame> {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    for (;;) {
      this.skip();
      if (this.buffered < (this.bodyLength ?? PREFIX_BYTES)) {
        return;
      }
      const frame =
        this.bodyLength === undefined ? this.readPrefix() : this.readBody(this.bodyLength);
      if (frame) {
        yield frame;
      }
    }
  }

  private readPrefix(): Frame | undefined {
    const [length = 0] = new Uint32Array(Uint8Array.from(this.take(PREFIX_BYTES)).buffer);
    if (length <= LIMITS.frameToHostBytes) {
      this.bodyLength = length;
      return undefined;
    }
    this.bytesToSkip = length > LARGEST_REAL_FRAME ? this.buffered : length;
    const limit = `${LIMITS.frameToHostBytes / 2 ** 20} MB`;
    return badFrame(`A frame of ${length} bytes is over the limit of ${limit}.`);
  }

  private readBody(length: number): Frame {
    const body = this.take(length);
    this.bodyLength = undefined;
    try {
      return { message: JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body)) };
    } catch {
      // The parser's own message quotes the input, which may hold a password.
      return badFrame('A frame does not hold UTF-8 JSON.');
    }
  }

  private skip(): void {
    const count = Math.min(this.bytesToSkip, this.buffered);
    if (count > 0) {
      this.take(count);
      this.bytesToSkip -= count;
    }
  }

  private take(count: number): Buffer {
    const [first] = this.chunks;
    const all = first && this.chunks.length === 1 ? first : Buffer.concat(this.chunks);
    this.chunks = all.length > count ? [all.subarray(count)] : [];
    this.buffered -= count;
    return all.subarray(0, count);
  }
}

function badFrame(message: string): Frame {
  return { fault: new RulieError('BAD_FRAME', message) };
}
