import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ApiClient } from '../../native-host/api/client.ts';
import { encodeFrame, encodeHostMessage, FrameReader } from '../../native-host/transport/frames.ts';
import { holds } from '../support/seeded.ts';

const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const messages = fc
  .jsonValue({ stringUnit: 'binary' })
  .map((value) => JSON.parse(JSON.stringify(value)));

function readInPieces(bytes, sizes) {
  const reader = new FrameReader();
  const frames = [];
  for (let start = 0, index = 0; start < bytes.length; index += 1) {
    const end = start + sizes[index % sizes.length];
    frames.push(...reader.read(bytes.subarray(start, end)));
    start = end;
  }
  return frames;
}

function frameAround(body) {
  return Buffer.concat([Buffer.from(new Uint32Array([body.length]).buffer), body]);
}

test('messages come out as they went in, however the stream is cut', () =>
  holds(300, fc.array(messages), cuts, (sent, sizes) => {
    const frames = readInPieces(Buffer.concat(sent.map(encodeFrame)), sizes);
    expect(frames).toEqual(sent.map((message) => ({ message })));
  }));

test('a frame of any bytes gives one result, and the next frame is read', () =>
  holds(500, fc.uint8Array(), cuts, (noise, sizes) => {
    const frames = readInPieces(
      Buffer.concat([frameAround(Buffer.from(noise)), encodeFrame('next')]),
      sizes,
    );
    expect(frames).toEqual([expect.anything(), { message: 'next' }]);
  }));

test('bare noise gives only faults and messages', () =>
  holds(500, fc.uint8Array({ maxLength: 200 }), cuts, (noise, sizes) => {
    for (const frame of readInPieces(Buffer.from(noise), sizes)) {
      expect('message' in frame || frame.fault.code === 'BAD_FRAME').toBe(true);
    }
  }));

test('a frame over the limit is refused and skipped', () => {
  const bytes = Buffer.concat([frameAround(Buffer.alloc(33 * 2 ** 20)), encodeFrame('next')]);
  expect(readInPieces(bytes, [65_536])).toMatchObject([
    { fault: { code: 'BAD_FRAME' } },
    { message: 'next' },
  ]);
});

test('a reply over 1 MB goes in parts under it, and is put together again', async () => {
  const result = '😀"\u0001'.repeat(400_000);
  const client = new ApiClient(({ id }) => {
    for (const frame of encodeHostMessage({ id, result })) {
      expect(frame.length).toBeLessThanOrEqual(2 ** 20);
      client.receive([...new FrameReader().read(frame)][0].message);
    }
  });
  expect((await client.call('status', {})) === result).toBe(true);
});
