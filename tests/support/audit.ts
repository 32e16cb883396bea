import { join } from 'node:path';
import axe from 'axe-core';
import { expect } from 'vitest';

/** Runs axe in both themes, and sees that nothing has become markup or runs off the side. */
export async function audit(tab, text) {
  const { page } = tab;
  await tab.untilText(text);
  await page.bringToFront();
  if (process.env.RULIE_PICTURES) {
    const name = `${text.replace(/\W+/g, '-').slice(0, 40)}-${page.viewport()?.width ?? 'page'}.png`;
    await page.screenshot({ path: join(process.env.RULIE_PICTURES, name), fullPage: true });
  }
  await page.evaluate(axe.source);
  for (const value of ['light', 'dark']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    const { violations } = await page.evaluate('axe.run()');
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`),
    );
    expect.soft(found, `${text}, ${value}`).toEqual([]);
  }
  const isTooWide = (elements) => elements.some((each) => each.scrollWidth > each.clientWidth);
  expect.soft(await page.$$eval('html, main', isTooWide), text).toBe(false);
  expect(await page.$('main img')).toBeNull();
}
