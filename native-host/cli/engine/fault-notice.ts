import type { HostEvent } from '../../api/events.ts';
import { wordingOf } from '../../api/wording.ts';
import { explanationOf, type Problem } from '../../base/errors.ts';
import { phrase } from '../../words/words.ts';

/** An engine that is frozen or cannot start cannot say so. A process that is linked to it tells its own client. */
export class FaultNotice {
  private id: string | undefined;

  /** With `ofEveryFault` it is offered anew at each try, since at login the desktop may not take it yet. */
  constructor(
    private readonly push: (event: HostEvent) => void,
    private readonly ofEveryFault = false,
  ) {}

  onFault(problem: Problem): void {
    if (!this.ofEveryFault && (problem.code !== 'ENGINE_UNRESPONSIVE' || this.id)) {
      return;
    }
    this.id ??= `fault-${Date.now()}`;
    const words = wordingOf({
      title: phrase('notice_notWatching'),
      message: explanationOf(problem),
    });
    const noMail = { rules: [], count: 0, mails: [], actions: [], sound: null, urgent: false };
    this.push({
      event: 'notification.show',
      data: { id: this.id, kind: 'notice', ...words, ...noMail },
    });
    this.push({ event: 'changed', data: { topics: ['accounts', 'notifications'] } });
  }

  onRecovery(): void {
    if (this.id) {
      this.push({ event: 'notification.withdraw', data: { id: this.id } });
      this.id = undefined;
    }
  }
}
