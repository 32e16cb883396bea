import { afterAll, beforeAll } from 'vitest';
import { Authority, CLIENT } from './authority.ts';
import { Internet } from './internet.ts';
import { Relay } from './relay.ts';
import { rule } from './rules.ts';
import { Rulie } from './rulie.ts';
import { useDovecot } from './scene.ts';

/** A Dovecot that takes XOAUTH2, and the stand-ins behind it. */
export function useOAuth() {
  const options = {};
  beforeAll(async () => {
    scenes.internet = await Internet.start();
    scenes.authority = new Authority(scenes.internet);
    options.settings = scenes.authority.dovecotSettings();
  });
  afterAll(() => scenes.internet.stop());
  const scenes = useDovecot(options);

  /** A running host with a sign-in under way. */
  scenes.signingIn = async (service, more = {}) => {
    const mailbox = await scenes.mailbox();
    const relay = await Relay.start(scenes.dovecot.port);
    const rulie = new Rulie(scenes.internet.env);
    rulie.setClock({});
    const host = await rulie.host();
    await host.call('rules.create', { rule: rule() });
    const { password: _, ...fields } = mailbox.account({ port: relay.port });
    const client = service === 'google' ? CLIENT : { clientId: CLIENT.clientId };
    const prompt = await host.call('signIn.start', {
      ...fields,
      oauth: { service, ...client },
      ...more,
    });
    return { mailbox, relay, rulie, host, prompt, user: scenes.authority.user(mailbox.user) };
  };

  /** Consents to every prompt. Gives the page that the browser ends on. */
  scenes.consent = async (url, answer) => {
    const back = scenes.authority.consent(url, answer).replace('localhost', '127.0.0.1');
    const response = await fetch(back, { redirect: 'manual' });
    const next = response.headers.get('location');
    return next ? scenes.consent(next, answer?.second) : response.text();
  };

  scenes.signedIn = async (service, more) => {
    const scene = await scenes.signingIn(service, more);
    await scenes.consent(scene.prompt.url);
    await scene.host.untilState('watching');
    return scene;
  };
  return scenes;
}
