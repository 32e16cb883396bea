import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { FIREFOX_ID } from '../manifests/identity.ts';
import { PUBLISHER } from '../manifests/publisher.ts';
import { downloadUrl } from '../native-host/api/downloads.ts';
import { VERSION } from '../native-host/api/protocol.ts';
import { removeTree } from '../native-host/system/files.ts';
import { STORE_FOLDER } from './store-listing.ts';
import { remark, runTool } from './tools.ts';
import { PACKAGES_FOLDER, zipPath } from './zips.ts';

const SIGNED_NAME = `rulie-${VERSION}-firefox.xpi`;

// web-ext reads the two secrets from the environment, so they are never among its arguments.
if (!process.env.WEB_EXT_API_KEY || !process.env.WEB_EXT_API_SECRET) {
  remark(
    'The Firefox add-on is not signed, since WEB_EXT_API_KEY or WEB_EXT_API_SECRET is not set.',
  );
} else if (existsSync(zipPath('firefox'))) {
  sign();
} else {
  console.error(`${zipPath('firefox')} is not there. Run "npm run package" first.`);
  process.exitCode = 1;
}

function sign(): void {
  const work = mkdtempSync(join(tmpdir(), 'rulie-sign-'));
  process.once('exit', () => removeTree(work));
  const [addOn, signed] = [join(work, 'add-on'), join(work, 'signed')];
  const isListed = PUBLISHER.firefoxChannel === 'listed';
  unzip(zipPath('firefox'), addOn);
  if (!isListed) {
    // Before the wait, which may run out. The owner then adds the signed file by hand.
    announceUpdate();
  }
  process.env.NO_UPDATE_NOTIFIER = '1';
  runTool(
    'web-ext',
    'web-ext',
    'sign',
    ...['--source-dir', addOn, '--artifacts-dir', signed, '--channel', PUBLISHER.firefoxChannel],
    ...[
      '--upload-source-code',
      zipPath('source'),
      '--amo-metadata',
      join(STORE_FOLDER, 'mozilla.json'),
    ],
    // A listing's review can take days, and Mozilla then offers the file itself.
    ...(isListed ? ['--approval-timeout', '0'] : []),
  );
  if (isListed) {
    console.log('The Firefox add-on is with Mozilla for review.');
    return;
  }
  const [name = ''] = readdirSync(signed);
  copyFileSync(join(signed, name), join(PACKAGES_FOLDER, SIGNED_NAME));
  console.log(`The Firefox add-on is signed: ${join(PACKAGES_FOLDER, SIGNED_NAME)}`);
}

/** Writes the file that an installed add-on's `update_url` leads to. */
function announceUpdate(): void {
  if (!PUBLISHER.repository) {
    remark(
      'The signed add-on will not update itself, since manifests/publisher.json names no repository.',
    );
    return;
  }
  const updates = [
    { version: VERSION, update_link: downloadUrl(PUBLISHER.repository, VERSION, SIGNED_NAME) },
  ];
  writeFileSync(
    join(PACKAGES_FOLDER, 'updates.json'),
    JSON.stringify({ addons: { [FIREFOX_ID]: { updates } } }, null, 2),
  );
}

function unzip(path: string, folder: string): void {
  for (const [name, content] of Object.entries(unzipSync(readFileSync(path)))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}
