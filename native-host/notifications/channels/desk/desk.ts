import type { Problem } from '../../../base/errors.ts';
import { DESK } from '../../../store/event-store.ts';
import { type Message, newMessage } from '../../../store/message-store.ts';
import { stableId } from '../../../system/stable-id.ts';
import type { Channel, Outgoing, Readiness, SendFailure } from '../../queue/channel.ts';
import { noticeOf } from '../../queue/notices.ts';
import { compose } from '../../wording/compose.ts';
import { TextInNotifications, type TextParts } from './mail-text.ts';
import { Presenters } from './presenters.ts';
import { SoundGate } from './sound-gate.ts';

/** The channel of the browsers and the desktop. */
export class Desk implements Channel {
  readonly id = DESK;
  readonly canWithdraw = true;
  readonly presenters: Presenters;
  private readonly texts: TextInNotifications;
  private readonly sounds = new SoundGate();
  /** Kept in memory, since it says that nothing can be stored. */
  private fault: { message: Message; isShown: boolean } | undefined;

  constructor(private readonly parts: TextParts) {
    this.presenters = new Presenters(parts.clock);
    this.texts = new TextInNotifications(parts);
  }

  get nextCodeEnd(): number {
    return this.texts.nextCodeEnd;
  }

  readiness(): Readiness {
    const at = this.presenters.isReady ? 0 : Number.POSITIVE_INFINITY;
    return { sendsAt: at, withdrawsAt: at };
  }

  async send({ message, deliveries, isStillDue }: Outgoing): Promise<SendFailure | undefined> {
    const { clock, summarise, importanceOf, settings, accounts } = this.parts;
    const rules = [...new Set(deliveries.flatMap(({ rule }) => rule ?? []))];
    const sound = this.sounds.soundFor(rules, message.kind, clock.now());
    const plain = compose(message, deliveries, {
      ...settings(),
      summarise,
      importanceOf,
      accounts: accounts(),
    });
    const worded = await this.texts.addTo(plain, deliveries);
    const showing = await this.presenters.show({ ...worded, sound }, isStillDue);
    if (showing !== 'refused') {
      this.sounds.noteShown(rules, clock.now());
    }
    return showing === 'shown'
      ? undefined
      : { error: showing, mayHaveArrived: showing === 'unknown', blame: 'channel' };
  }

  async withdraw(messageId: string): Promise<'withdrawn'> {
    this.presenters.withdraw(messageId);
    return 'withdrawn';
  }

  /** For a presenter that was away, and may have missed the withdrawal of these. */
  withdrawEnded(messageIds: string[]): void {
    for (const id of messageIds.filter((each) => each !== this.fault?.message.id)) {
      const { state = 'closed' } = this.parts.store.messages.find(DESK, id) ?? {};
      if (state === 'closed') {
        this.presenters.withdraw(id);
      }
    }
  }

  /** Does what works on a full disk too: shows that storing has failed, and withdraws the codes that have run out. */
  async maintain(): Promise<void> {
    const fault = this.presenters.isReady ? this.fault : undefined;
    if (fault && !fault.isShown) {
      const { message } = fault;
      fault.isShown = !(await this.send({ message, deliveries: [], isStillDue: () => true }));
    }
    for (const id of this.presenters.isReady ? this.texts.takeExpired() : []) {
      this.presenters.withdraw(id);
    }
  }

  reportFault(problem: Problem): void {
    const createdAt = this.parts.clock.now();
    const id = stableId(problem.code, createdAt);
    const notice = noticeOf('Rulie cannot tell you of mail', problem);
    const message = newMessage({ channel: DESK, id, kind: 'notice', notice, createdAt });
    this.fault ??= { message, isShown: false };
  }

  settleFault(): void {
    if (this.fault) {
      this.presenters.withdraw(this.fault.message.id);
      this.fault = undefined;
    }
  }
}
