import type { HostEvent } from '../../api/events.ts';
import type { Problem } from '../../base/errors.ts';

/** An engine that is frozen cannot say so, so a process that is linked to it tells its own client. */
export class FrozenNotice {
  private id: string | undefined;

  constructor(private readonly push: (event: HostEvent) => void) {}

  onFault({ code, message, remedy }: Problem): void {
    if (code !== 'ENGINE_UNRESPONSIVE' || this.id) {
      return;
    }
    this.id = `frozen-${Date.now()}`;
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
