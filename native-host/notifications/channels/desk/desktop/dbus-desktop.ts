import { BUTTONS, buttonsOf } from '../../../../api/actions.ts';
import type { Notification } from '../../../../api/notification.ts';
import { escapeMarkup } from '../../../../base/display-text.ts';
import type { Sound } from '../../../../rules/model.ts';
import { type BusObject, type BusSignal, SessionBus } from '../../../../system/session-bus.ts';
import { type Locale, render } from '../../../../words/render.ts';
import { phrase } from '../../../../words/words.ts';
import { type Desktop, labelOf, type OnClick } from './desktop.ts';
import { readShown, type Shown, writeShown } from './shown-file.ts';

const NAME = 'org.freedesktop.Notifications';
const SERVICE: BusObject = {
  destination: NAME,
  path: '/org/freedesktop/Notifications',
  interface: NAME,
  // A frozen service still shows what it was sent. A timeout would have it sent, and shown, twice.
  hasNoTimeout: true,
};
const DEFAULT_TIMEOUT = -1;
const [NORMAL, CRITICAL] = [1, 2];
/** From the desktop's own sound theme. */
const SOUND_NAMES: Record<Sound, string> = {
  chime: 'message-new-email',
  bell: 'bell',
  pop: 'message',
  alarm: 'alarm-clock-elapsed',
};
const REMEMBERED = 500;

/** Linux and BSD desktops, spoken to directly: unlike notify-send, this hears of clicks. */
export class DbusDesktop implements Desktop {
  private bus: SessionBus | undefined;
  /** Our id for each number that the notification service gave out. */
  private shown = new Map<number, string>();
  /** The service sends it just before the click that it belongs to. */
  private activation: { id: string; token: string } | undefined;
  private service: Shown['service'] | undefined;

  /** `onService` is called when a notification service starts. */
  constructor(
    private readonly folder: string,
    private readonly onClick: OnClick,
    private readonly onService: () => void,
  ) {}

  /** True when the session bus is there, with or without a notification service. */
  get isOnBus(): boolean {
    return this.bus?.isOpen ?? false;
  }

  async show(notification: Notification, locale: Locale): Promise<boolean> {
    const { id, title, message, count } = notification;
    try {
      const bus = await this.connect();
      if (!bus) {
        return false;
      }
      this.service ??= await this.meetService(bus);
      const body = this.service.hasMarkup ? escapeMarkup(message) : message;
      const buttons = [
        'default',
        render(phrase('open'), locale),
        ...buttonsOf(notification).flatMap((each) => [each, labelOf(each, count, locale)]),
      ];
      const hints = hintsFor(notification);
      const values = ['Rulie', 0, 'mail-unread', title, body, buttons, hints, DEFAULT_TIMEOUT];
      const [number] = await bus.call<[number]>(SERVICE, 'Notify', 'susssasa{sv}i', values);
      this.remember(number, id);
      return true;
    } catch {
      return false;
    }
  }

  /** The numbers hold only for the service that gave them out, and belong to a watcher while it runs. */
  async recall(): Promise<string[]> {
    const earlier = readShown(this.folder);
    const bus = earlier?.numbers.length && (await this.connect().catch(() => undefined));
    if (!earlier || !bus) {
      return [];
    }
    const identify = (name: string): Promise<string> => bus.identify(name).catch(() => '');
    if (!(await identify(earlier.watcher)) && (await identify(NAME)) === earlier.service.id) {
      this.shown = new Map(earlier.numbers);
      this.service = earlier.service;
      this.save();
    }
    return [...this.shown.values()];
  }

  withdraw(id: string): void {
    for (const [number] of [...this.shown].filter(([, shownId]) => shownId === id)) {
      // The call fails when the user has already closed the notification.
      this.bus?.call(SERVICE, 'CloseNotification', 'u', [number]).catch(() => {});
      this.shown.delete(number);
      this.save();
    }
  }

  close(): void {
    this.bus?.close();
  }

  private async connect(): Promise<SessionBus | undefined> {
    if (!this.bus?.isOpen) {
      this.forgetService();
      this.bus = await SessionBus.connect();
      await this.bus?.subscribe(
        [
          `type='signal',sender='${NAME}',interface='${NAME}'`,
          `member='NameOwnerChanged',arg0='${NAME}'`,
        ],
        (signal) => this.onSignal(signal),
      );
    }
    return this.bus;
  }

  private async meetService(bus: SessionBus): Promise<Shown['service']> {
    const [capabilities] = await bus.call<[string[]]>(SERVICE, 'GetCapabilities');
    return { id: await bus.identify(NAME), hasMarkup: capabilities.includes('body-markup') };
  }

  private onSignal({ member, body = [] }: BusSignal): void {
    const id = this.shown.get(body[0] as number);
    if (member === 'ActivationToken' && id) {
      this.activation = { id, token: String(body[1]) };
    } else if (member === 'ActionInvoked' && id) {
      const button = BUTTONS.find((each) => each === body[1]);
      this.onClick(id, button, this.activation?.id === id ? this.activation.token : undefined);
      this.activation = undefined;
    } else if (member === 'NameOwnerChanged') {
      const [, formerOwner, newOwner] = body;
      if (formerOwner) {
        this.forgetService();
      }
      if (newOwner) {
        this.onService();
      }
    }
  }

  /** A new service gives the old numbers to other programs' notifications. */
  private forgetService(): void {
    this.shown.clear();
    this.service = undefined;
  }

  private remember(number: number, id: string): void {
    this.shown.set(number, id);
    const [oldest] = this.shown.keys();
    if (this.shown.size > REMEMBERED && oldest !== undefined) {
      this.shown.delete(oldest);
    }
    this.save();
  }

  private save(): void {
    const { service, bus } = this;
    if (service && bus) {
      writeShown(this.folder, { service, watcher: bus.name, numbers: [...this.shown] });
    }
  }
}

/** Where the service knows these tags, a repeat after a crash replaces the first showing. */
function hintsFor({ id, sound, urgent }: Notification): [string, [string, unknown]][] {
  return [
    ['category', ['s', 'email.arrived']],
    ['x-dunst-stack-tag', ['s', id]],
    ['x-canonical-private-synchronous', ['s', id]],
    ['urgency', ['y', urgent ? CRITICAL : NORMAL]],
    sound ? ['sound-name', ['s', SOUND_NAMES[sound]]] : ['suppress-sound', ['b', true]],
  ];
}
