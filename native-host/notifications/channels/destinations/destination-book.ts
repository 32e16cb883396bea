import type { Destination, NewDestination, TypedAddress } from '../../../api/destination.ts';
import { type Address, parseAddress } from '../../../api/destination-address.ts';
import type { DestinationType } from '../../../api/destination-kinds.ts';
import type { Params } from '../../../api/methods.ts';
import { displayLine } from '../../../base/display-text.ts';
import { hasCode, RulieError } from '../../../base/errors.ts';
import {
  awaitsSecret,
  type DestinationStore,
  type StoredDestination,
} from '../../../store/destination-store.ts';
import type { EncryptionKeys } from '../../../store/encryption-keys.ts';
import { seal, unseal } from '../../../store/secrets.ts';
import type { Clock } from '../../../system/clock.ts';
import type { OutgoingRequest } from '../../../system/network/send-request.ts';
import type { Language } from '../../../words/languages.ts';
import { phrase } from '../../../words/words.ts';
import { allClearOf, type Notices, TEST_NOTICE, watchdogNoticeId } from '../../queue/notices.ts';
import { attempt } from './attempt.ts';
import { type Content, contentOfNotice, localeFor } from './content.ts';
import { ntfyRequest } from './ntfy.ts';
import { alarmWithdrawal } from './watchdog.ts';
import { webhookRequest } from './webhook.ts';

/** Adds, changes, tests and removes destinations. Their URLs and tokens are sealed like passwords. */
export class DestinationBook {
  constructor(
    private readonly store: DestinationStore,
    private readonly keys: EncryptionKeys,
    private readonly notices: Notices,
    private readonly clock: Clock,
    private readonly language: () => Language,
  ) {}

  /** Gives its id. One from a backup gets its secret, and shares no more than it did. */
  async create({ name, type, share, watchdog, ...typed }: NewDestination): Promise<string> {
    refuseWatchdogUnlessNtfy(type, watchdog);
    const restored = this.claimName(name);
    const id = restored?.id ?? crypto.randomUUID();
    const sealedSecret = await this.sealAddress({ id, type }, typed);
    // Another may have been added while the keychain was being asked.
    this.claimName(name);
    this.store.save({
      ...{ id, name, type, sealedSecret },
      share: share ?? restored?.share ?? 'subject',
      watchdog: watchdog === undefined && type === 'ntfy' ? restored?.watchdog : watchdog,
    });
    this.markSound(id);
    return id;
  }

  /** A new URL replaces the token too, so that a stored token never goes to another server. */
  async update({
    id,
    share,
    watchdog,
    url,
    ...typed
  }: Params<'destinations.update'>): Promise<string> {
    refuseWatchdogUnlessNtfy(this.require(id).type, watchdog);
    if (url === undefined && typed.token !== undefined) {
      throw new RulieError('BAD_REQUEST', phrase('error_tokenWithoutUrl'));
    }
    const sealed =
      url !== undefined && (await this.sealAddress(this.require(id), { url, ...typed }));
    const stored = this.require(id);
    this.store.save({
      ...stored,
      watchdog: watchdog === undefined ? stored.watchdog : watchdog,
      share: share ?? stored.share,
      sealedSecret: sealed || stored.sealedSecret,
    });
    if (sealed) {
      this.markSound(id);
      this.store.setAlarm(id, null);
    }
    if (sealed || watchdog === null) {
      await this.cancelAlarm(stored);
    }
    return id;
  }

  /** Sends a test message, once, to a saved destination or to one that is being set up. */
  async test(asked: Params<'destinations.test'>): Promise<void> {
    if ('id' in asked) {
      const destination = this.require(asked.id);
      this.keys.allowPrompt();
      await this.sendTest(destination, await this.addressOf(destination));
      this.markSound(asked.id);
    } else {
      await this.sendTest(asked, parseAddress(asked.type, asked));
    }
  }

  async remove(id: string): Promise<void> {
    const stored = this.require(id);
    this.store.delete(id);
    this.notices.settleDestination(id);
    await this.cancelAlarm(stored);
  }

  async addressOf(destination: StoredDestination): Promise<Address> {
    if (!destination.sealedSecret) {
      throw awaitsSecret(destination);
    }
    try {
      return JSON.parse(await unseal(this.keys, ownerOf(destination), destination.sealedSecret));
    } catch (error) {
      // Otherwise an account's password would be asked for.
      throw hasCode(error, 'PASSWORD_REQUIRED') ? awaitsSecret(destination) : error;
    }
  }

  /** Forgets its failures. */
  markSound(id: string): void {
    this.store.setTrouble(id, null);
    const title = phrase('notice_sendsAgain', displayLine(this.store.find(id)?.name ?? ''));
    this.notices.settleDestination(id, allClearOf(title, phrase('notice_sendsAgainNameless')));
  }

  private async sendTest(
    { name, type }: Pick<Destination, 'name' | 'type'>,
    address: Address,
  ): Promise<void> {
    const now = this.clock.now();
    const locale = await localeFor(type, this.language());
    const content = contentOfNotice(
      { id: crypto.randomUUID(), createdAt: now },
      TEST_NOTICE,
      locale,
    );
    const failure = await attempt(name, sendingRequest(type, address, content, now), this.clock);
    if (failure) {
      throw RulieError.from(failure.problem);
    }
  }

  /** Done here too, since no engine may be running, or the URL may be known no longer. */
  private async cancelAlarm(former: StoredDestination): Promise<void> {
    this.notices.settle(watchdogNoticeId(former.id));
    const address = former.alarmAt && (await this.addressOf(former).catch(() => undefined));
    const isCancelled =
      address && !(await attempt(former.name, alarmWithdrawal(address, former.id), this.clock));
    if (isCancelled && !this.store.find(former.id)?.watchdog) {
      this.store.setAlarm(former.id, null);
    }
  }

  /** Refuses a name that is taken. Gives the destination of that name that awaits its secret. */
  private claimName(name: string): StoredDestination | undefined {
    const namesake = this.store.findByName(name);
    if (namesake?.sealedSecret) {
      throw new RulieError('DESTINATION_EXISTS', phrase('error_destinationExists', namesake.name));
    }
    return namesake;
  }

  private sealAddress(
    destination: { id: string; type: DestinationType },
    typed: TypedAddress,
  ): Promise<string> {
    const address = parseAddress(destination.type, typed);
    this.keys.allowPrompt();
    return seal(this.keys, ownerOf(destination), JSON.stringify(address));
  }

  private require(id: string): StoredDestination {
    const destination = this.store.find(id);
    if (!destination) {
      throw new RulieError('NOT_FOUND', phrase('error_noDestination', id));
    }
    return destination;
  }
}

export function sendingRequest(
  type: DestinationType,
  address: Address,
  content: Content,
  now: number,
): OutgoingRequest {
  return type === 'ntfy' ? ntfyRequest(address, content) : webhookRequest(address, content, now);
}

function refuseWatchdogUnlessNtfy(type: DestinationType, watchdog: Destination['watchdog']): void {
  if (watchdog && type !== 'ntfy') {
    throw new RulieError('BAD_REQUEST', phrase('error_watchdogNeedsNtfy'), {
      remedy: phrase('remedy_watchdogNeedsNtfy'),
    });
  }
}

function ownerOf({ id }: { id: string }): string {
  return `destination:${id}`;
}
