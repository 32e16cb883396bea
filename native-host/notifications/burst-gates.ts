import { BurstGate } from './burst-gate.ts';
import type { DraftGroup, DueMail } from './grouping.ts';

/** One gate for all ordinary rules, and one for each urgent rule, whose mail waits for no other. */
export class BurstGates {
  private readonly ordinary = new BurstGate();
  private readonly urgent = new Map<string, BurstGate>();

  constructor(private readonly isUrgent: (ruleId: string) => boolean) {}

  get opensAt(): number {
    return Math.min(...this.all().map(({ opensAt }) => opensAt));
  }

  get heldCount(): number {
    return this.all().reduce((sum, { heldCount }) => sum + heldCount, 0);
  }

  isHolding(mailId: string): boolean {
    return this.all().some((gate) => gate.isHolding(mailId));
  }

  /** An urgent rule is folding while its own mail is held for a summary. */
  isFolding(urgentRuleId: string): boolean {
    return (this.urgent.get(urgentRuleId)?.heldCount ?? 0) > 0;
  }

  /** Takes all mails that are due at once, held ones included, and gives those to show now. */
  admit(mails: DueMail[], now: number): DraftGroup[] {
    const isUrgent = ({ ruleId }: DueMail): boolean => this.isUrgent(ruleId);
    const urgentMails = mails.filter(isUrgent);
    for (const { ruleId } of urgentMails) {
      this.urgent.set(ruleId, this.urgent.get(ruleId) ?? new BurstGate());
    }
    const ofUrgent = [...this.urgent].flatMap(([ruleId, gate]) =>
      gate.admit(
        urgentMails.filter((mail) => mail.ruleId === ruleId),
        now,
      ),
    );
    return [
      ...ofUrgent,
      ...this.ordinary.admit(
        mails.filter((mail) => !isUrgent(mail)),
        now,
      ),
    ];
  }

  private all(): BurstGate[] {
    return [this.ordinary, ...this.urgent.values()];
  }
}
