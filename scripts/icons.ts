import { readFileSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { sandboxFlags } from '../demo/own-browser.ts';
import { requireProgram } from '../install/find-browsers.ts';
import { ICON_SIZES } from '../manifests/extension-manifest.ts';

const FOLDER = 'extension/public/icons';

// Chrome takes no SVG for an icon, so the drawing is rendered at each size.
const browser = await puppeteer.launch({
  executablePath: requireProgram('chrome'),
  args: sandboxFlags(),
});
const page = await browser.newPage();
const drawing = readFileSync(`${FOLDER}/rulie.svg`, 'utf8');
await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${drawing}`);
for (const size of ICON_SIZES) {
  await page.setViewport({ width: size, height: size });
  await page.screenshot({ path: `${FOLDER}/${size}.png`, omitBackground: true });
}
await browser.close();
