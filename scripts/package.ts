import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyFiles, listFolder } from '../install/program-files.ts';
import { VERSION } from '../native-host/api/protocol.ts';
import { removeTree } from '../native-host/system/files.ts';
import { makeArchive } from './archive.ts';
import './build.ts';
import { runTool } from './tools.ts';

const OUT = 'packages';

process.env.NO_UPDATE_NOTIFIER = '1';
runTool('web-ext', 'web-ext', 'lint', '--source-dir', 'dist/firefox');
for (const family of ['chrome', 'firefox']) {
  const folder = mkdtempSync(join(tmpdir(), 'rulie-package-'));
  copyFiles(listFolder(`dist/${family}`, ''), folder);
  // Chrome's store refuses a manifest with a key, and gives the extension an id of its own.
  const { key: _, ...manifest } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest, null, 2));
  const names = ['--artifacts-dir', OUT, '--filename', `rulie-${VERSION}-${family}.zip`];
  runTool('web-ext', 'web-ext', 'build', '--source-dir', folder, ...names, '--overwrite-dest');
  removeTree(folder);
}

try {
  console.log(`The self-contained archive is ready: ${makeArchive(OUT)}`);
} catch (error) {
  console.error(`The self-contained archive was not made. ${(error as Error).message}`);
  process.exitCode = 1;
}
