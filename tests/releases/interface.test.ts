import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { useDovecot } from '../support/scene.ts';
import { PROJECT } from '../support/scratch.ts';
import { readDeclaredInterface, readPrintedJson } from './interface.ts';
import { RELEASES, readRecording } from './recordings.ts';
import { findInputBreaks, findOutputBreaks, shapeOfSchema } from './shapes.ts';

const scenes = useDovecot();
const today = await readDeclaredInterface(PROJECT);

/** Each of these has its upgrade step in CHANGELOG.md. */
const ANNOUNCED = /^rules\.import params\.into |\.notificationSchedule\.time has lost its type/;
const unannounced = (breaks) => breaks.filter((each) => !ANNOUNCED.test(each));

describe.each(RELEASES)('since %s', (release) => {
  test('commands, options, API parameters and the rules file have only grown', () => {
    expect(
      unannounced(findInputBreaks(readRecording(release, 'inputs.json'), today.inputs)),
    ).toEqual([]);
  });

  test('API results, events and error codes have only grown', () => {
    expect(
      unannounced(findOutputBreaks(readRecording(release, 'outputs.json'), today.outputs)),
    ).toEqual([]);
  });

  test('the JSON that commands print has only grown', async () => {
    const printed = await readPrintedJson(scenes);
    expect(findOutputBreaks(readRecording(release, 'printed.json'), printed)).toEqual([]);
  });
});

describe('the comparison', () => {
  const keys = { kind: z.enum(['a', 'b']), size: z.number().max(9), note: z.string().optional() };
  const shapeOf = (changes, io) => shapeOfSchema('it', z.object({ ...keys, ...changes }), io);

  test.each([
    [{ kind: z.enum(['a', 'b', 'c']), size: z.number(), more: z.string().optional() }, []],
    [{ kind: z.enum(['a']) }, ['it.kind has lost b']],
    [{ size: z.number().max(8) }, ['it.size has lost its maximum']],
    [{ note: z.number().optional() }, ['it.note has lost string']],
    [
      { note: z.string(), more: z.string() },
      ['it.note is now required', 'it.more is now required'],
    ],
  ])('of inputs finds what is no longer taken (%#)', (changes, breaks) => {
    expect(findInputBreaks(shapeOf({}, 'input'), shapeOf(changes, 'input'))).toEqual(breaks);
  });

  test.each([
    [{ note: z.string(), more: z.string() }, []],
    [{ size: z.number().nullable() }, ['it.size has lost its type']],
    [{ size: z.number().optional() }, ['it.size has lost its place in every answer']],
  ])('of outputs finds what can no longer be relied on (%#)', (changes, breaks) => {
    expect(findOutputBreaks(shapeOf({}, 'output'), shapeOf(changes, 'output'))).toEqual(breaks);
  });
});
