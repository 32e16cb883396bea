import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../../base/durations.ts';
import { hasCode, RulieError } from '../../base/errors.ts';
import type { Locale } from '../../words/render.ts';
import { phrase } from '../../words/words.ts';
import { Authority, type DeviceRequest, type Tokens } from './authority.ts';
import { type Ending, RedirectListener } from './redirect-listener.ts';
import { type Client, type Purpose, SERVICES } from './services.ts';

export interface Question {
  client: Client;
  purpose: Purpose;
  email: string;
  flow: 'browser' | 'device';
}

/** One request for the user's consent, under way. */
export interface Consent {
  url: string;
  userCode: string | null;
  tokens: Promise<Tokens>;
  /** Must be called, whatever came of it. */
  finish(ending: Ending): void;
}

export async function askConsent(
  question: Question,
  locale: Locale,
  signal: AbortSignal,
): Promise<Consent> {
  const { client, purpose, email, flow } = question;
  const authority = new Authority(client, purpose);
  const unlessEnded = <Value>(work: Promise<Value>): Promise<Value> =>
    Promise.race([work, failOnEnd(signal)]);

  if (flow === 'device') {
    const device = await authority.requestDeviceCode();
    const tokens = unlessEnded(pollForTokens(device, signal));
    return { url: device.url, userCode: device.userCode, tokens, finish() {} };
  }
  const listener = new RedirectListener(locale);
  await listener.listen();
  const redirect = `http://${SERVICES[client.service].loopback}:${listener.port}`;
  const { url, state, redeem } = await authority.requestCode(redirect, email);
  const tokens = unlessEnded(listener.answerWith(state)).then(redeem);
  return { url, userCode: null, tokens, finish: (ending) => listener.finish(ending) };
}

async function pollForTokens(device: DeviceRequest, signal: AbortSignal): Promise<Tokens> {
  let { interval } = device;
  for (;;) {
    await delay(interval, undefined, { signal });
    const answer = await device.poll().catch(unlessPassing);
    if (typeof answer !== 'string') {
      return answer;
    }
    interval += answer === 'slow_down' ? 5 * SECOND : 0;
  }
}

function unlessPassing(error: unknown): 'slow_down' {
  if (hasCode(error, 'CONNECTION_FAILED', 'SERVER_BUSY')) {
    return 'slow_down';
  }
  throw error;
}

async function failOnEnd(signal: AbortSignal): Promise<never> {
  await (signal.aborted ? undefined : once(signal, 'abort'));
  throw new RulieError('SIGN_IN_ABANDONED', phrase('error_signInAbandoned'));
}
