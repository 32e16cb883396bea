import browser from 'webextension-polyfill';
import { RulieError } from '../../native-host/base/errors.ts';
import type { Sound } from '../../native-host/rules/model.ts';
import { playSound } from '../sounds/play.ts';
import { say } from '../words.ts';

declare const chrome: {
  offscreen: {
    createDocument(options: {
      url: string;
      reasons: string[];
      justification: string;
    }): Promise<void>;
    closeDocument(): Promise<void>;
  };
};

/** Chrome allows one offscreen page at a time, so its users take turns. */
let turn: Promise<unknown> = Promise.resolve();

/** Firefox's background is a page. Chrome's is a worker, which has no audio and must borrow a page. */
export async function sound(name: Sound): Promise<void> {
  if (import.meta.env.MODE === 'firefox') {
    playSound(name);
    return;
  }
  // Chrome closes the page by itself after half a minute of silence.
  await inTurn(() =>
    openPage(
      `sounds/offscreen.html#${name}`,
      'AUDIO_PLAYBACK',
      "Plays a rule's sound with its notification.",
    ),
  );
}

/** Copies text for a button on Chrome's notification, through a page: a worker has no clipboard. */
export function copy(text: string): Promise<void> {
  return inTurn(async () => {
    await openPage(
      'clipboard/offscreen.html',
      'CLIPBOARD',
      'Copies a sign-in code when the user presses Copy.',
    );
    const isCopied = await browser.runtime.sendMessage({ copy: text }).finally(closePage);
    if (!isCopied) {
      throw new RulieError('ACTION_FAILED', say('notCopied'), { remedy: say('notCopiedRemedy') });
    }
  });
}

function inTurn(step: () => Promise<void>): Promise<void> {
  const done = turn.then(step);
  turn = done.catch(() => {});
  return done;
}

async function openPage(path: string, reason: string, justification: string): Promise<void> {
  await closePage();
  await chrome.offscreen.createDocument({
    url: `extension/${path}`,
    reasons: [reason],
    justification,
  });
}

function closePage(): Promise<void> {
  return chrome.offscreen.closeDocument().catch(() => {});
}
