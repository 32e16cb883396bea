import type { Sound } from '../../native-host/rules/model.ts';
import { playSound } from '../sounds/play.ts';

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

/** Firefox's background is a page. Chrome's is a worker, which has no audio and must borrow a page. */
export async function sound(name: Sound): Promise<void> {
  if (import.meta.env.MODE === 'firefox') {
    playSound(name);
    return;
  }
  // Only one may be open. Chrome closes it by itself after half a minute of silence.
  await chrome.offscreen.closeDocument().catch(() => {});
  await chrome.offscreen.createDocument({
    url: `extension/sounds/offscreen.html#${name}`,
    reasons: ['AUDIO_PLAYBACK'],
    justification: "Plays a rule's sound with its notification.",
  });
}
