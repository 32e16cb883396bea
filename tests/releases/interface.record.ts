import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useDovecot } from '../support/scene.ts';
import { readDeclaredInterface, readPrintedJson } from './interface.ts';
import { recordingPath, releaseToRecord } from './recordings.ts';

const scenes = useDovecot();

test('record the commands, their JSON and the API', async () => {
  const { clone, release, program } = releaseToRecord();
  const printed = await readPrintedJson(scenes, program);
  for (const [name, shape] of Object.entries({
    ...(await readDeclaredInterface(clone)),
    printed,
  })) {
    const lines = Object.entries(shape).map(
      ([path, entry]) => `"${path}": ${JSON.stringify(entry)}`,
    );
    expect(lines.length).toBeGreaterThan(100);
    writeFileSync(recordingPath(release, `${name}.json`), `{\n${lines.join(',\n')}\n}\n`);
  }
});
