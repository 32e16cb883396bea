import { onTestFinished } from 'vitest';
import { ApiClient } from '../../native-host/api/client.ts';
import { listAll } from '../../native-host/api/paging.ts';
import { RESULTS } from '../../native-host/api/results.ts';
import { openConversation } from '../../native-host/core/api/conversation.ts';
import { CoreController } from '../../native-host/core/core-controller.ts';
import { cursorForNewFolder } from '../../native-host/mail/imap/sync-cursor.ts';
import { Dispatcher } from '../../native-host/notifications/queue/dispatcher.ts';
import { Scheduler } from '../../native-host/system/scheduler.ts';
import { FakeClock } from './fake-clock.ts';
import { HOUR, rule } from './rules.ts';
import { scratchFolder } from './scratch.ts';

export const [WORK, HOME] = ['1', '2'].map(
  (digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`,
);

/** A time of day on the Tuesday on which each of these tests begins, in the machine's zone. */
export const at = (hours, minutes = 0) => new Date(2027, 0, 12, hours, minutes).getTime();

/**
 * The whole engine in this process, on real SQLite and a clock that the test moves. The test plays the
 * mail server and the screens, so that a day of schedule takes milliseconds.
 */
export class Engine {
  /** What the desk and the phone were handed, and the ids of what was taken back. */
  desk = { told: [], withdrawn: [] };
  phone = { told: [], withdrawn: [] };
  uids = new Map();
  lastUid = 0;

  static async start({ rules = [rule()], settings, startAt = at(10) } = {}) {
    const engine = new Engine();
    engine.clock = new FakeClock(startAt);
    engine.folder = scratchFolder('engine');
    onTestFinished(() => engine.stop());
    await engine.open();
    for (const [id, email] of [
      [WORK, 'me@work.example'],
      [HOME, 'me@home.example'],
    ]) {
      const folders = ['INBOX', 'Projects', 'Archive'];
      const account = {
        id,
        email,
        enabled: true,
        folders,
        webmail: 'reader',
        ...{ host: 'imap.example', port: 993, security: 'tls', user: email },
        ...{ fingerprint: null, primaryOnly: false, oauth: null },
        addedAt: 0,
      };
      const cursors = new Map(folders.map((path) => [path, cursorForNewFolder(0, startAt)]));
      // With no password, no connection is tried.
      engine.core.store.accounts.save({ account, sealedSecret: '' }, cursors);
    }
    engine.core.mail.reload();
    await engine.call('settings.set', { schedulerSeconds: 3600, ...settings });
    await engine.call('rules.import', { text: JSON.stringify(rules) });
    engine.browser = await engine.connectBrowser();
    return engine;
  }

  async open() {
    this.core = new CoreController(this.folder, { state: async () => 'absent' }, this.clock);
    this.core.store.database.run('PRAGMA synchronous = OFF');
    // The accounts have no password, which is not worth a notice here.
    this.core.reviewAccounts = () => {};
    this.client = this.connect(() => {});
    this.addPhone();
    await this.core.start();
  }

  stop() {
    this.phoneTimer?.stop();
    if (this.core.isRunning) {
      this.core.stop();
    }
  }

  /** `whileOff` runs between the stop and the start. */
  async restart(whileOff) {
    this.stop();
    whileOff?.();
    await this.open();
    this.browser = await this.connectBrowser();
  }

  connect(onEvent) {
    const client = new ApiClient((request) => channel.send(request), onEvent);
    const channel = openConversation(this.core, (message) => client.receive(message));
    return client;
  }

  /** While it `isFrozen`, it neither shows nor answers. */
  async connectBrowser(usedAt = 1) {
    const browser = { isFrozen: false };
    const client = this.connect(({ event, data }) => {
      if (event === 'notification.show' && !browser.isFrozen) {
        const subjects = this.core.notifications.mailIdsOf(data.id).map((id) => this.subjectOf(id));
        this.desk.told.push({ ...data, subjects, at: this.clock.now() });
        void client.call('presenter.confirm', { id: data.id, shown: true });
      } else if (event === 'notification.withdraw') {
        this.desk.withdrawn.push(data.id);
      }
    });
    await client.call('presenter.register', {
      kind: 'browser',
      name: 'test',
      pageUrl: 'test:',
      usedAt,
    });
    await this.wait(0);
    return browser;
  }

  /** A destination named "phone", behind the real dispatcher, that takes every message. */
  addPhone() {
    const { core, clock, phone } = this;
    const { notifications } = core;
    core.store.destinations.save({
      id: 'phone',
      name: 'phone',
      type: 'ntfy',
      share: 'subject',
      sealedSecret: '',
    });
    const channel = {
      id: 'phone',
      canWithdraw: true,
      readiness: () => ({ sendsAt: 0, withdrawsAt: 0 }),
      send: async ({ message, deliveries }) => {
        const subjects = [...new Set(deliveries.map(({ mailId }) => mailId))].map((id) =>
          this.subjectOf(id),
        );
        const rules = [...new Set(deliveries.map((each) => each.rule.name))];
        phone.told.push({ ...message, subjects, rules, at: clock.now() });
      },
      withdraw: async (id) => phone.withdrawn.push(id) && 'withdrawn',
    };
    const request = () => this.phoneTimer.request();
    const dispatcher = new Dispatcher(channel, notifications.queue, {
      ...notifications.parts,
      requestUpdate: request,
    });
    this.phoneTimer = new Scheduler(clock, {
      run: () => dispatcher.update(),
      nextRunAt: () => dispatcher.wakeAt,
      longestSleep: () => HOUR,
    });
    this.phoneTimer.start();
    notifications.destinations = {
      dispatchers: [dispatcher],
      request,
      onWake() {},
      stop() {},
      settled() {},
    };
  }

  call = async (method, params = {}) => {
    const result = RESULTS[method].parse(await this.client.call(method, params));
    await this.wait(0);
    return result;
  };

  list(method, params = {}) {
    return listAll(this.call, method, params);
  }

  wait(time) {
    return this.clock.advance(time);
  }

  waitUntil(time) {
    return this.wait(time - this.clock.now());
  }

  /** The server has a new copy of the mail with this subject. Gives the mail's id. */
  async receive(
    subject,
    { account = WORK, folder = 'INBOX', from = 'ada@x.example', headers, ...more } = {},
  ) {
    const { store, mail } = this.core;
    const uid = ++this.lastUid;
    const fetched = {
      uid,
      date: 'Tue, 12 Jan 2027',
      arrivedAt: this.clock.now(),
      size: 100,
      isRead: false,
      headers: {
        ...{ from: [{ name: '', address: from }], to: [], cc: [], bcc: [], subject },
        ...{ messageId: `${subject}@x`, references: [], folders: [folder], ...headers },
      },
      ...more,
    };
    const key = { accountId: account, folder };
    store.transaction(() =>
      mail.context.ingest.take(key, store.accounts.cursor(account, folder), [fetched]),
    );
    this.uids.set(`${account} ${subject}`, { ...key, uid });
    this.core.changed();
    await this.wait(0);
    return mail.context.ingest.idOf(key, fetched);
  }

  /** The mail was made `read`, `unread` or `gone` in a mail program. */
  async changeElsewhere(subject, state, account = WORK) {
    this.core.store.mails.changeCopy(this.uids.get(`${account} ${subject}`), state);
    this.core.changed();
    await this.wait(0);
  }

  act(id, action, more) {
    return this.call('mail.act', { ids: [id], action, ...more });
  }

  subjectOf(mailId) {
    return this.core.mail.reader.find(mailId).headers.subject;
  }

  /** The subjects that each channel has told of, a text for each message. */
  get told() {
    const subjectsOf = ({ told }) => told.map(({ subjects }) => subjects.join());
    return { desk: subjectsOf(this.desk), phone: subjectsOf(this.phone) };
  }

  async listed() {
    return (await this.list('mail.notified')).map(({ mail }) => mail.subject);
  }

  async activityOf(subject, account = WORK) {
    const all = await this.list('activity.list');
    return all.find(({ mail }) => mail.subject === subject && mail.accountId === account);
  }
}
