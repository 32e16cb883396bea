import { expect } from 'vitest';
import { ApiClient } from '../../native-host/api/client.ts';
import { eventSchema } from '../../native-host/api/events.ts';
import { listAll } from '../../native-host/api/paging.ts';
import { RESULTS } from '../../native-host/api/results.ts';
import { encodeFrame, FrameReader } from '../../native-host/transport/frames.ts';
import { isRunning, stopProcess } from './processes.ts';
import { until, witness } from './until.ts';

/** The browser's end of a host process. All that the host says is held to the API's schemas. */
export class Host {
  messages = [];
  offered = [];
  shown = [];
  withdrawn = [];
  /** What is on the screen: shown, and not withdrawn since. An id stands once, as in a browser. */
  standing = [];
  /** true shows, false refuses, and undefined leaves the host without an answer. */
  answer = () => true;

  constructor(output) {
    this.output = output;
    this.child = output.child;
    let isClosed = false;
    const fail = () =>
      this.client.failOpenRequests({
        code: 'HOST_UNAVAILABLE',
        message: output.stderr,
        remedy: '',
      });
    this.client = new ApiClient(
      (request) => (isClosed ? fail() : this.child.stdin.write(encodeFrame(request))),
      (event) => this.onEvent(eventSchema.parse(event)),
    );
    witness('host', () => this.describe());
    const reader = new FrameReader();
    this.child.stdout.on('data', (chunk) => {
      for (const frame of reader.read(chunk)) {
        expect(frame).toHaveProperty('message');
        this.messages.push(frame.message);
        this.client.receive(frame.message);
      }
    });
    this.child.on('close', () => {
      isClosed = true;
      fail();
    });
  }

  call = async (method, params = {}) =>
    RESULTS[method].parse(await this.client.call(method, params));

  list(method, params = {}) {
    return listAll(this.call, method, params);
  }

  present(usedAt = Date.now()) {
    return this.call('presenter.register', {
      kind: 'browser',
      name: 'test',
      pageUrl: 'test://page',
      usedAt,
    });
  }

  async describe() {
    const titlesOf = (some) => some.map(({ title, message }) => `${title}: ${message}`).slice(-10);
    const seen = { shown: titlesOf(this.shown), withdrawn: this.withdrawn.length };
    if (!isRunning(this.child)) {
      return { ...seen, ended: this.output.stderr || true };
    }
    const pending = await this.list('notifications.list');
    return {
      ...seen,
      pending: pending
        .slice(0, 10)
        .map(({ mail, rule, due }) => [mail.subject, rule, new Date(due)]),
      accounts: (await this.list('accounts.list')).map(({ state, problem }) => [
        state,
        problem?.message,
      ]),
    };
  }

  get notices() {
    return this.shown.filter(({ kind }) => kind === 'notice');
  }

  /** The subjects of all mail shown, in order. */
  async subjects() {
    const subjects = [];
    for (const { id, count, mails } of this.shown.filter(({ kind }) => kind !== 'notice')) {
      const all = count > mails.length ? await this.list('notifications.mails', { id }) : mails;
      subjects.push(...all.map(({ subject }) => subject));
    }
    return subjects;
  }

  async untilShown(subject) {
    await until(async () => (await this.subjects()).includes(subject));
    return this.shown.find(({ mails }) => mails.some((mail) => mail.subject === subject));
  }

  async pending() {
    return (await this.list('notifications.list')).map(({ mail }) => mail.subject);
  }

  untilPending(...subjects) {
    return until(async () => `${(await this.pending()).sort()}` === `${subjects.sort()}`);
  }

  untilState(state, index = 0) {
    return until(async () => {
      const account = (await this.list('accounts.list'))[index];
      return account?.state === state && account;
    });
  }

  /** Has every folder checked and waits until nothing is due, then gives the subjects shown. */
  async settle() {
    await this.call('mail.check');
    await until(async () =>
      (await this.list('notifications.list')).every(
        ({ due, suspended }) => suspended || due > Date.now(),
      ),
    );
    return this.subjects();
  }

  /** Lets the host record what was confirmed first. Otherwise it would rightly offer that again. */
  async kill(signal = 'SIGKILL') {
    await this.lastConfirmation;
    if (this.lastConfirmation && isRunning(this.child)) {
      // A confirmation may be answered just before it is stored.
      await this.call('hello', { protocol: 1 }).catch(() => {});
    }
    await stopProcess(this.child, signal);
  }

  /** As a frozen browser does, it leaves events unread until `thaw`. They wait in `held`. */
  freeze() {
    this.held ??= [];
  }

  thaw() {
    const { held = [] } = this;
    this.held = undefined;
    for (const event of held) {
      this.onEvent(event);
    }
  }

  onEvent({ event, data }) {
    if (this.held) {
      this.held.push({ event, data });
    } else if (event === 'notification.withdraw') {
      this.withdrawn.push(data.id);
      this.standing = this.standing.filter(({ id }) => id !== data.id);
    } else if (event === 'notification.show') {
      this.offered.push(data);
      const shown = this.answer(data);
      if (shown) {
        this.shown.push(data);
        this.standing = [...this.standing.filter(({ id }) => id !== data.id), data];
      }
      if (shown !== undefined) {
        const confirming = this.call('presenter.confirm', { id: data.id, shown });
        this.lastConfirmation = confirming.catch(() => {});
      }
    }
  }
}
