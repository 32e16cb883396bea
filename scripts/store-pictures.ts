import { readFileSync } from 'node:fs';
import type { Page } from 'puppeteer-core';

export const STORE_PICTURES = 'manifests/store/pictures';
export const STORE_SCREENSHOT = { width: 1280, height: 800 };
const TILE = { width: 440, height: 280 };

const STYLE = `
  body { display: flex; align-items: center; justify-content: center; gap: 6vw; height: 100vh; margin: 0;
    background: #e3f1ef; color: #12302e; font-family: system-ui, sans-serif }
  h1 { margin: 0; font-size: 56px; line-height: 1.15 }
  p { max-width: 19em; margin: 24px 0 0; font-size: 26px; line-height: 1.4 }
  svg { width: 112px; height: 112px }
  img { height: 696px; border-radius: 14px; box-shadow: 0 12px 48px #12302e40 }`;

/** The tile, and the first screenshot, which sets the README's picture of the popup beside the claim. */
export async function drawStorePictures(page: Page): Promise<void> {
  const icon = readFileSync('extension/public/icons/rulie.svg', 'utf8');
  const popup = readFileSync('docs/pictures/popup.png', 'base64');
  const claim = `<div><h1>Hear only of<br>the mail that<br>needs you</h1><p>The rest waits for a digest, at times that you choose.</p></div>`;
  const drawings = [
    ['tile-440x280', TILE, `${icon}<h1>Rulie</h1>`],
    ['screenshot-1-popup', STORE_SCREENSHOT, `${claim}<img src="data:image/png;base64,${popup}">`],
  ] as const;
  for (const [name, size, body] of drawings) {
    await page.setViewport(size);
    await page.setContent(`<!doctype html><style>${STYLE}</style>${body}`);
    await page.screenshot({ path: `${STORE_PICTURES}/${name}.png` });
  }
  console.log(`Took the pictures in ${STORE_PICTURES}`);
}
