// biome-ignore-all lint/performance/useDomNodeTextContent: tests read what a person sees.
import { join } from 'node:path';
import { scratchFolder } from './scratch.ts';
import { until } from './until.ts';

const PRESS_TRIES = 6;

/** Runs in the page. Finds a visible control by the name that a screen reader would give it. */
function findControl(selector, name, scope) {
  const namesOf = (element) => [
    element.getAttribute('aria-label'),
    element.getAttribute('title'),
    element.labels?.[0]?.innerText,
    element.innerText,
    element.innerText?.split('\n')[0],
  ];
  const isInScope = (element) => {
    const group = element.closest('fieldset, li');
    return !scope || `${group?.getAttribute('aria-label')} ${group?.innerText}`.includes(scope);
  };
  return [...document.querySelectorAll(selector)].find(
    (element) =>
      element.checkVisibility() &&
      namesOf(element).some((each) => each?.trim() === name) &&
      isInScope(element),
  );
}

/** Runs in the page. Rows of a long list get their height as they come into view, and so move. */
async function scrollUntilStill(element) {
  let top = 0;
  do {
    element.scrollIntoView({ block: 'center' });
    top = element.getBoundingClientRect().top;
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  } while (top !== element.getBoundingClientRect().top);
}

/**
 * Runs in the page. The pointer goes to where the control was measured, and the page may have moved it
 * since. Such a click reaches nothing.
 */
function guardClick(element) {
  const listening = new AbortController();
  const guard = { isMissed: false, end: () => listening.abort() };
  function onPointer(event) {
    const isOnTarget = [element, ...(element.labels ?? [])].some((each) =>
      each.contains(event.target),
    );
    guard.isMissed ||= !isOnTarget;
    if (guard.isMissed) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
    if (event.type === 'click') {
      guard.end();
    }
  }
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) {
    addEventListener(type, onPointer, { capture: true, signal: listening.signal });
  }
  return guard;
}

/** Gives false where the page has redrawn or moved the control before the click could reach it. */
async function tryToClick(element) {
  const guard = await element.evaluateHandle(guardClick);
  const isSent = await element.click().then(
    () => true,
    (error) =>
      /detached from document|not clickable/.test(error.message) ? false : Promise.reject(error),
  );
  const isMissed = await guard
    .evaluate((each) => each.end() ?? each.isMissed)
    // The click has closed the page, or left it.
    .catch(() => false);
  return isSent && !isMissed;
}

/** A page, used as a person uses it: by the words on it. `within` is text of a row or group. */
export class Tab {
  constructor(page) {
    this.page = page;
  }

  find(selector, name, within) {
    const look = async () =>
      (await this.page.evaluateHandle(findControl, selector, name, within)).asElement();
    return until(look).catch(() => this.fail(`No control named "${name}"`));
  }

  click(name, within) {
    return this.press('button:not([role=switch]), a, input, summary', name, within);
  }

  toggle(name) {
    return this.press('[role=switch]', name);
  }

  async press(selector, name, within) {
    for (let tries = 0; tries < PRESS_TRIES; tries++) {
      const element = await this.find(selector, name, within);
      await this.page.bringToFront();
      await element.evaluate(scrollUntilStill);
      if (await tryToClick(element)) {
        return;
      }
    }
    await this.fail(`No click reached "${name}"`);
  }

  /** Clicks, and gives the path of the saved file. Chrome only. The name exists before the content does. */
  async download(name) {
    const downloadPath = scratchFolder('downloads');
    const session = await this.page.browser().target().createCDPSession();
    const seen = {};
    session.on('Browser.downloadWillBegin', (event) => Object.assign(seen, event));
    session.on('Browser.downloadProgress', (event) => Object.assign(seen, event));
    await session.send('Browser.setDownloadBehavior', {
      behavior: 'allow',
      downloadPath,
      eventsEnabled: true,
    });
    await this.click(name);
    await until(() => seen.state === 'completed');
    return join(downloadPath, seen.suggestedFilename);
  }

  async type(name, text, within) {
    const input = await this.find('input', name, within);
    await this.page.bringToFront();
    await input.focus();
    await input.evaluate((each) => each.select());
    await (text ? this.page.keyboard.type(text) : this.page.keyboard.press('Backspace'));
  }

  async paste(name, text, within) {
    await (await this.find('input', name, within)).evaluate((input, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text', pasted);
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, cancelable: true }));
    }, text);
  }

  async choose(name, words, within) {
    const select = await this.find('select', name, within);
    const valueOfOption = (each, text) => [...each.options].find((o) => o.text === text).value;
    await select.select(await select.evaluate(valueOfOption, words));
  }

  async valueOf(name, within) {
    return (await this.find('input, select', name, within)).evaluate(({ value }) => value);
  }

  text() {
    return this.page.evaluate(() => document.body.innerText);
  }

  untilText(text) {
    const look = async () => (await this.text()).includes(text);
    return until(look).catch(() => this.fail(`No "${text}"`));
  }

  untilGone(text) {
    const look = async () => !(await this.text()).includes(text);
    return until(look).catch(() => this.fail(`Still "${text}"`));
  }

  async fail(what) {
    throw new Error(`${what} on a page that reads:\n${await this.text()}`);
  }
}
