import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gistOf } from '../../native-host/mail/decode/gist.ts';
import { codeOf } from '../../native-host/mail/decode/traits.ts';
import { decoded } from '../support/matching.ts';
import { PROJECT } from '../support/scratch.ts';

const read = (name) => readFileSync(join(PROJECT, 'tests/inputs/misread', name));

test.each(Object.entries(JSON.parse(read('expected.json'))))('%s gives %j', async (name, row) => {
  const mail = await decoded(read(name));
  const { authorship, isInvitation } = mail.headers.traits;
  const { gistStarts = '', gistHas = '', ...facts } = row;
  const found = { kind: authorship.kind, code: codeOf(mail) ?? null, invitation: isInvitation };
  const gist = gistOf(mail.text);
  expect(found).toMatchObject(facts);
  expect(gist.slice(0, gistStarts.length)).toBe(gistStarts);
  expect(gist).toContain(gistHas);
});
