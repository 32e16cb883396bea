import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig } from 'vite';
import { extensionManifest } from './manifests/extension-manifest.ts';
import type { Family } from './manifests/identity.ts';
import { helpPages } from './scripts/help-pages.ts';
import { localeFiles } from './scripts/locale-files.ts';

/** The mode names the build: chrome or firefox. */
export default defineConfig(({ mode }) => {
  const family = mode as Family;
  return {
    plugins: [
      crx({ manifest: extensionManifest(family) as ManifestV3Export, browser: family }),
      localeFiles,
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
