import type { HostEvent } from '../../api/events.ts';
import type { Problem } from '../../base/errors.ts';

/** An engine that is frozen or cannot start cannot say so. A process that is linked to it tells its own client. */
export class FaultNotice {
  private id: string | undefined;

  /** With `ofEveryFault` it is offered anew at each try, since at login the desktop may not take it yet. */
  constructor(
    private readonly push: (event: HostEvent) => void,
    private readonly ofEveryFault = false,
  ) {}

  onFault({ code, message, remedy }: Problem): void {
    if (!this.ofEveryFault && (code !== 'ENGINE_UNRESPONSIVE' || this.id)) {
      return;
    }
    this.id ??= `fault-${Date.now()}`;
    const words = { title: 'Rulie is not watching your mail', message: `${message} ${remedy}` };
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
