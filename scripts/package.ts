import { mkdirSync } from 'node:fs';
import { firefoxUpdateUrl, PUBLISHER } from '../manifests/publisher.ts';
import { makeArchive } from './archive.ts';
import './build.ts';
import { STORE_FOLDER, writeStoreListing } from './store-listing.ts';
import { remark, runTool } from './tools.ts';
import { PACKAGES_FOLDER, zipExtension, zipPath, zipSource } from './zips.ts';

const selfHosted = firefoxUpdateUrl(PUBLISHER) ? ['--self-hosted'] : [];
process.env.NO_UPDATE_NOTIFIER = '1';
runTool('web-ext', 'web-ext', 'lint', '--source-dir', 'dist/firefox', ...selfHosted);

mkdirSync(PACKAGES_FOLDER, { recursive: true });
zipExtension('chrome');
zipExtension('firefox');
zipSource();
writeStoreListing();
console.log(
  `For the stores: ${zipPath('chrome')}, ${zipPath('firefox')}, ${zipPath('source')} and ${STORE_FOLDER}.`,
);

try {
  console.log(`The self-contained archive is ready: ${makeArchive(PACKAGES_FOLDER)}`);
} catch (error) {
  console.error(`The self-contained archive was not made. ${(error as Error).message}`);
  process.exitCode = 1;
}
reportWhatIsMissing();

function reportWhatIsMissing(): void {
  const { env } = process;
  const parts: [value: string | undefined, withoutIt: string][] = [
    [
      PUBLISHER.repository,
      'manifests/publisher.json names no repository, so the extension cannot link to the host.',
    ],
    [
      PUBLISHER.chromeStoreId,
      "manifests/publisher.json has no chromeStoreId, so the host would refuse the store's extension.",
    ],
    [
      env.RULIE_MICROSOFT_CLIENT_ID,
      'No Microsoft client is built in, since RULIE_MICROSOFT_CLIENT_ID is not set.',
    ],
    [
      env.RULIE_GOOGLE_CLIENT_ID && env.RULIE_GOOGLE_CLIENT_SECRET,
      'No Google client is built in, since RULIE_GOOGLE_CLIENT_ID or RULIE_GOOGLE_CLIENT_SECRET is not set.',
    ],
  ];
  for (const [, withoutIt] of parts.filter(([value]) => !value)) {
    remark(withoutIt);
  }
}
