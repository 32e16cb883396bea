import { SECOND } from '../base/durations.ts';
import type { Entry } from '../store/schedule-store.ts';

/** An unreachable server must not keep a digest from being shown. */
const LONGEST_WAIT = 10 * SECOND;

/** Checks the servers before waiting mail is shown, so that mail read meanwhile is left out. */
export class PreDeliveryCheck {
  private check: { startedAt: number; isOver: boolean } | undefined;

  constructor(
    private readonly checkMail: (accountIds: string[]) => Promise<void>,
    private readonly onOver: () => void,
  ) {}

  /** Gives the entries that may be shown now, and starts a check for the others. */
  clear(entries: Entry[], now: number): Entry[] {
    const { check } = this;
    if (check && !check.isOver) {
      return [];
    }
    this.check = undefined;
    const isCurrent = check !== undefined && now - check.startedAt < 2 * LONGEST_WAIT;
    const isCleared = ({ due }: Entry): boolean => isCurrent && due <= check.startedAt;
    const others = entries.filter((entry) => !isCleared(entry));
    if (others.length > 0) {
      this.start([...new Set(others.map(({ accountId }) => accountId))], now);
    }
    return entries.filter(isCleared);
  }

  private start(accountIds: string[], now: number): void {
    const check = { startedAt: now, isOver: false };
    const end = (): void => {
      clearTimeout(deadline);
      check.isOver = true;
      this.onOver();
    };
    const deadline = setTimeout(end, LONGEST_WAIT).unref();
    this.check = check;
    this.checkMail(accountIds).then(end, end);
  }
}
