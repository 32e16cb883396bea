import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PUBLISHER } from '../manifests/publisher.ts';
import { VERSION } from '../native-host/api/protocol.ts';
import { removeTree } from '../native-host/system/files.ts';
import { LANGUAGES, type Language } from '../native-host/words/languages.ts';
import { readCatalogue } from './locale-files.ts';
import { PACKAGES_FOLDER } from './zips.ts';

const SOURCES = 'manifests/store';
export const STORE_FOLDER = join(PACKAGES_FOLDER, 'store');

const MOZILLA_LOCALES: Partial<Record<Language, string>> = { en: 'en-US', es: 'es-ES' };

/** Writes all that the stores' forms ask for, ready to paste or upload. */
export function writeStoreListing(): void {
  removeTree(STORE_FOLDER);
  mkdirSync(STORE_FOLDER, { recursive: true });
  cpSync(join(SOURCES, 'pictures'), STORE_FOLDER, { recursive: true });
  copyFileSync('extension/public/icons/128.png', join(STORE_FOLDER, 'icon-128.png'));
  for (const language of LANGUAGES) {
    const parts = [
      'NAME',
      'Rulie',
      'SUMMARY',
      summaryIn(language),
      'DESCRIPTION',
      descriptionIn(language),
    ];
    write(`listing-${language}.txt`, `${parts.join('\n\n')}\n`);
  }
  const policy = readFileSync('docs/privacy.md', 'utf8');
  const reviewers = fillIn('reviewers.txt', {});
  write('privacy-policy.md', policy.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1'));
  write(
    'chrome-privacy.txt',
    fillIn('chrome-privacy.txt', { PERMISSIONS: listPermissions(policy) }),
  );
  write('chrome-reviewers.txt', fillIn('chrome-reviewers.txt', {}));
  write('reviewers.txt', reviewers);
  write('mozilla.json', JSON.stringify(mozillaMetadata(reviewers), null, 2));
}

function write(name: string, text: string): void {
  writeFileSync(join(STORE_FOLDER, name), text);
}

function summaryIn(language: Language): string {
  return readCatalogue(language, 'pages').extensionDescription ?? '';
}

function descriptionIn(language: Language): string {
  return Object.values(readCatalogue(language, 'store')).join('\n\n');
}

function fillIn(name: string, own: Record<string, string>): string {
  const values: Record<string, string> = { VERSION, REPOSITORY: PUBLISHER.repository, ...own };
  const text = readFileSync(join(SOURCES, name), 'utf8');
  return text.replace(/\{([A-Z]+)\}/g, (blank, key: string) => values[key] || blank);
}

/** From the policy's own table, so that users and reviewers read the same reasons. */
function listPermissions(policy: string): string {
  const table = policy.slice(policy.indexOf('| Permission |'));
  const rows = [...table.matchAll(/^\| `(\w+)` \| (.*) \|$/gm)];
  return rows.map(([, permission, reason]) => `${permission}\n${reason}`).join('\n\n');
}

/** In the form of Mozilla's API, which `web-ext sign` passes on. */
function mozillaMetadata(reviewers: string): object {
  const inEach = (textIn: (language: Language) => string): object =>
    Object.fromEntries(LANGUAGES.map((each) => [MOZILLA_LOCALES[each] ?? each, textIn(each)]));
  const listing = {
    default_locale: 'en-US',
    categories: ['alerts-updates'],
    summary: inEach(summaryIn),
    description: inEach(descriptionIn),
  };
  return {
    ...(PUBLISHER.firefoxChannel === 'listed' && listing),
    version: { license: 'MIT', approval_notes: reviewers },
  };
}
