import browser, { type Runtime } from 'webextension-polyfill';
import { ApiClient } from '../../native-host/api/client.ts';
import type { HostEvent } from '../../native-host/api/events.ts';
import type { Call } from '../../native-host/api/paging.ts';
import {
  HOST_NAME,
  type HostMessage,
  PROTOCOL_VERSION,
  type Request,
} from '../../native-host/api/protocol.ts';
import { MINUTE, SECOND } from '../../native-host/base/durations.ts';
import { type Problem, problemOf, RulieError } from '../../native-host/base/errors.ts';
import type { HostLink } from '../messages.ts';
import { say } from '../words.ts';

const STABLE_AFTER = 10 * SECOND;

/** Chrome's words and Firefox's for a host that is not registered. */
const NOT_REGISTERED = /not found|no such native|forbidden/i;

export interface HostListener {
  onEvent(event: HostEvent): void;
  onLink(link: HostLink): void;
}

/** The native-messaging port. While it is open, the browser keeps the background alive. */
export class HostPort {
  link: HostLink = { state: 'connecting' };
  private port: Runtime.Port | undefined;
  private readonly client: ApiClient;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private failures = 0;
  private isGreeting = false;

  constructor(private readonly listener: HostListener) {
    this.client = new ApiClient(
      (request) => this.send(request),
      (event) => this.onEvent(event),
    );
    // A timer is lost when the browser stops the background. An alarm starts the background again.
    void browser.alarms.create('reconnect', { periodInMinutes: 0.5 });
  }

  readonly call: Call = (method, params) => this.client.call(method, params);

  connect(): void {
    if (this.port) {
      return;
    }
    clearTimeout(this.retry);
    const port = browser.runtime.connectNative(HOST_NAME);
    const openedAt = Date.now();
    this.port = port;
    port.onMessage.addListener((message) => this.client.receive(message as HostMessage));
    port.onDisconnect.addListener(() => {
      const cause = (port.error ?? browser.runtime.lastError)?.message ?? '';
      this.onDisconnect(cause, Date.now() - openedAt);
    });
    void this.greet();
  }

  /**
   * Reconnects to an outdated host, because only a newly started process shows that it was
   * upgraded.
   */
  retryNow(): void {
    if (this.link.state === 'outdated' && !this.isGreeting) {
      this.port?.disconnect();
      this.port = undefined;
    }
    this.connect();
  }

  private send(request: Request): void {
    this.connect();
    try {
      this.port?.postMessage(request);
    } catch {
      // The port has just closed, and its onDisconnect fails this request with the others.
    }
  }

  private async greet(): Promise<void> {
    this.isGreeting = true;
    try {
      const { protocol } = await this.call('hello', { protocol: PROTOCOL_VERSION });
      this.setLink({ state: 'ready', isHostNewer: protocol > PROTOCOL_VERSION });
    } catch (error) {
      const problem = problemOf(error);
      if (problem.code !== 'HOST_UNAVAILABLE') {
        const state = problem.code === 'UNSUPPORTED_PROTOCOL' ? 'outdated' : 'failed';
        this.setLink({ state, problem });
      }
    } finally {
      this.isGreeting = false;
    }
  }

  /** When an engine that could not start has started, its host reports every topic as changed. */
  private onEvent(event: HostEvent): void {
    if (this.link.state === 'failed') {
      void this.greet();
    }
    this.listener.onEvent(event);
  }

  private onDisconnect(cause: string, uptime: number): void {
    const message = cause || say('hostStopped');
    const problem: Problem = new RulieError('HOST_UNAVAILABLE', message).problem;
    const wasReady = this.link.state === 'ready';
    this.port = undefined;
    this.client.failOpenRequests(problem);
    this.failures = uptime > STABLE_AFTER ? 0 : this.failures + 1;
    const wait = this.failures === 0 ? 0 : Math.min(SECOND * 2 ** (this.failures - 1), MINUTE);
    this.retry = setTimeout(() => this.connect(), wait);
    const state = NOT_REGISTERED.test(cause) ? 'missing' : 'failed';
    this.setLink(wasReady ? { state: 'connecting' } : { state, problem });
  }

  private setLink(link: HostLink): void {
    this.link = link;
    this.listener.onLink(link);
  }
}
