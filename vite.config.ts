import { readdirSync, readFileSync } from 'node:fs';
import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig, type Plugin } from 'vite';
import { extensionManifest } from './manifests/extension-manifest.ts';
import type { Family } from './manifests/identity.ts';
import { PHRASES } from './native-host/rules/wording/phrases.ts';
import { helpPages } from './scripts/help-pages.ts';

const LOCALES = 'extension/_locales';

/** The command line words rules too, so their English has its source outside the extension. */
const RULE_MESSAGES = Object.fromEntries(
  Object.entries(PHRASES).map(([key, message]) => [`rule_${key}`, { message }]),
);

/** They stand beside the code that imports their keys, and browsers want them at the top. */
const copyLocales: Plugin = {
  name: 'copy-locales',
  generateBundle() {
    for (const locale of readdirSync(LOCALES)) {
      const messages = JSON.parse(readFileSync(`${LOCALES}/${locale}/messages.json`, 'utf8'));
      const source = JSON.stringify(locale === 'en' ? { ...messages, ...RULE_MESSAGES } : messages);
      this.emitFile({ type: 'asset', fileName: `_locales/${locale}/messages.json`, source });
    }
  },
};

/** The mode names the build: chrome or firefox. */
export default defineConfig(({ mode }) => {
  const family = mode as Family;
  return {
    plugins: [
      crx({ manifest: extensionManifest(family) as ManifestV3Export, browser: family }),
      copyLocales,
      helpPages,
    ],
    publicDir: 'extension/public',
    logLevel: 'warn',
    build: {
      outDir: `dist/${family}`,
      emptyOutDir: true,
      // In kB. The charset detector is this large, and is loaded only for a file that is not UTF-8.
      chunkSizeWarningLimit: 1300,
      target: ['chrome123', 'firefox140'],
      rolldownOptions: {
        input:
          family === 'chrome'
            ? ['extension/sounds/offscreen.html', 'extension/clipboard/offscreen.html']
            : [],
      },
      license: { fileName: 'licences.txt' },
      modulePreload: { polyfill: false },
    },
  };
});
