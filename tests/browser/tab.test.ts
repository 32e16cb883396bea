import { expect, test } from 'vitest';
import { Browser, FAMILIES } from '../support/browser.ts';

/** Runs in the page. Once the pointer is over "Right", "Wrong" takes its place. */
function buildShiftingPage() {
  const [wrong, right] = ['Wrong', 'Right'].map((textContent) =>
    Object.assign(document.createElement('button'), {
      textContent,
      style: 'display: block; width: 200px',
    }),
  );
  globalThis.clicked = [];
  document.body.replaceChildren(right);
  document.body.addEventListener('click', ({ target }) =>
    globalThis.clicked.push(target.textContent),
  );
  right.addEventListener('mousemove', () => right.before(wrong), { once: true });
}

test.each(FAMILIES)(
  'in %s, a test’s click follows a control that moves, and hits no other',
  async (family) => {
    const { welcome } = await Browser.start(family);
    await welcome.page.evaluate(buildShiftingPage);
    await welcome.click('Right');
    expect(await welcome.text()).toContain('Wrong');
    expect(await welcome.page.evaluate(() => globalThis.clicked)).toEqual(['Right']);
  },
);
