import { DESK } from '../../../store/event-store.ts';
import type { Message } from '../../../store/message-store.ts';
import type { Channel, Outgoing, Readiness, SendFailure } from '../../queue/channel.ts';
import { compose } from '../../wording/compose.ts';
import { wordReminders } from '../../wording/reminders.ts';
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
    const { clock, summarise, importanceOf, settings, accounts, language } = this.parts;
    const rules = [...new Set(deliveries.flatMap(({ rule }) => rule ?? []))];
    const sound = this.sounds.soundFor(rules, message.kind, clock.now());
    const plain = compose(this.withWords(message), deliveries, {
      ...settings(),
      summarise,
      importanceOf,
      accounts: accounts(),
    });
    const worded = await this.texts.addTo(plain, deliveries);
    const showing = await this.presenters.show(
      { ...worded, sound, language: language() },
      isStillDue,
    );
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
    for (const id of messageIds) {
      const { state = 'closed' } = this.parts.store.messages.find(DESK, id) ?? {};
      if (state === 'closed') {
        this.presenters.withdraw(id);
      }
    }
  }

  /** This works on a full disk too. */
  withdrawExpiredCodes(): void {
    for (const id of this.presenters.isReady ? this.texts.takeExpired() : []) {
      this.presenters.withdraw(id);
    }
  }

  /** A reminder's words are not stored with its message, so that they go when its thread closes. */
  private withWords(message: Message): Message {
    const { store, settings } = this.parts;
    return message.kind === 'reminder'
      ? { ...message, notice: wordReminders(store.reminders.toldBy(message.id), settings()) }
      : message;
  }
}
