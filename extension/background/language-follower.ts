import type { Call } from '../../native-host/api/paging.ts';
import { speak } from '../language.ts';

/** Keeps the background's words in the language that the setting asks for. */
export class LanguageFollower {
  private turn: Promise<unknown> = speak('auto').catch(() => {});

  constructor(private readonly call: Call) {}

  /** On a failure the language stays as it is. */
  refresh(): Promise<unknown> {
    this.turn = this.turn
      .then(async () => speak((await this.call('settings.get', {})).language))
      .catch(() => {});
    return this.turn;
  }
}
