import { stopProcess } from './processes.ts';
import { refuse, SIGN_IN } from './relay.ts';
import { MINUTE, SECOND } from './rules.ts';
import { until } from './until.ts';

const RECOVERS_WITHIN = 3 * MINUTE;
const THROTTLED = 'BAD Request is throttled. Suggested Backoff Time: 2500 milliseconds';

/** The faults that can be dealt to a running scene. `deliverWanted` sends a mail that must notify. */
export class Faults {
  /** Notifications that were being shown when a host was killed. Only these may show twice. */
  idsInDoubt = new Set();

  constructor(scene, { dovecot, desktop, deliverWanted }) {
    Object.assign(this, scene, { dovecot, desktop, deliverWanted, hosts: [scene.host] });
  }

  get browser() {
    return this.hosts.at(-1);
  }

  deck() {
    const { relay, dovecot, rulie } = this;
    return [
      () => relay.cut(),
      () => relay.silence(),
      () => dovecot.halt().then(() => dovecot.resume()),
      () => this.killHost(),
      () => this.cutInMidFetch(),
      () => this.killBeforeConfirming(),
      () => this.refuseOneSignIn(),
      () => this.refuseNext(8, /^\w+ UID FETCH/, 'NO [LIMIT] Rate limit hit'),
      () => this.refuseNext(8, /BODY\.PEEK\[\d*\]/, 'NO [UNAVAILABLE] Try later'),
      () => this.refuseNext(2, /^\w+ UID SEARCH/, 'NO [UNAVAILABLE] Try later'),
      () => this.refuseNext(1, /^\w+ (UID|EXAMINE)/, THROTTLED),
      () => [relay.silence(), rulie.moveClock(20 * SECOND)],
      () => this.freezeBrowser(),
      () => this.freezeDesktop(),
    ];
  }

  async killHost() {
    this.browser.child.kill('SIGSTOP');
    for (const { id } of this.rulie.query("SELECT id FROM messages WHERE state = 'unknown'")) {
      this.idsInDoubt.add(id);
    }
    await stopProcess(this.browser.child, 'SIGKILL');
    this.hosts.push(await this.rulie.host());
  }

  cutInMidFetch() {
    this.relay.onReply = (line, link) => {
      if (line.includes(' FETCH ')) {
        this.relay.onReply = undefined;
        link.cut();
      }
    };
  }

  async killBeforeConfirming() {
    const { browser } = this;
    const offers = browser.offered.length;
    browser.answer = () => undefined;
    this.deliverWanted();
    await until(() => browser.offered.length > offers, RECOVERS_WITHIN);
    await this.killHost();
  }

  /** The load goes on meanwhile. A later refusal ends this one. */
  refuseNext(count, pattern, answer) {
    let left = count;
    this.relay.onCommand = (line, link) =>
      pattern.test(line) && left-- > 0 ? refuse(pattern, answer)(line, link) : line;
  }

  /** Only after the last has passed, since three in a row are a wrong password. */
  async refuseOneSignIn() {
    const isClear = () => this.rulie.query('SELECT refusals FROM accounts')[0].refusals === null;
    await until(isClear, RECOVERS_WITHIN);
    this.relay.onCommand = refuse(SIGN_IN, 'NO LOGIN failed.');
    await until(() => {
      for (const link of [...this.relay.links].filter(({ isIdling }) => isIdling)) {
        link.cut();
      }
      return !isClear();
    }, RECOVERS_WITHIN);
    this.relay.onCommand = undefined;
  }

  async freezeBrowser() {
    const { browser } = this;
    const heldOf = (name) =>
      browser.held.filter(({ event }) => event === name).map(({ data }) => data.id);
    browser.freeze();
    this.deliverWanted();
    const isPassedOver = () =>
      heldOf('notification.show').some((id) => heldOf('notification.withdraw').includes(id));
    await until(isPassedOver, RECOVERS_WITHIN);
    browser.thaw();
  }

  async freezeDesktop() {
    const { browser, desktop } = this;
    browser.answer = () => false;
    desktop.freeze();
    this.deliverWanted();
    await until(() => desktop.held.length > 0, RECOVERS_WITHIN);
    await until(async () => (await browser.call('status')).problem, RECOVERS_WITHIN);
    browser.answer = () => true;
    desktop.thaw();
  }
}
