import { RulieError } from '../base/errors.ts';
import { hostOf, isLoopback, isPrivate } from '../base/host-reach.ts';
import { phrase, type Words } from '../words/words.ts';
import type { TypedAddress } from './destination.ts';
import type { DestinationType } from './destination-kinds.ts';

/** A destination's secret. No error may quote any part of it. */
export interface Address {
  url: string;
  token?: string;
}

const EXAMPLES = { ntfy: 'https://ntfy.sh/your-topic', webhook: 'https://hooks.example/mail' };

/** ntfy's own paths below a topic, which people copy along. */
const BELOW_TOPIC = /(?<=.)\/(json|sse|raw|ws|publish|send|trigger)$/;
const ENDS_IN_TOPIC = /\/[\w-]{1,64}$/;

export const SECRET_PREFIX = 'whsec_';

/** Checks a URL and a token as people type or paste them. */
export function parseAddress(type: DestinationType, typed: TypedAddress): Address {
  const url = parseUrl(type, typed.url);
  if (type === 'ntfy') {
    url.pathname = url.pathname.replace(/\/+$/, '').replace(BELOW_TOPIC, '');
    if (!ENDS_IN_TOPIC.test(url.pathname)) {
      throw badUrl(type, phrase('error_urlTopic'));
    }
  }
  if (isPlainOverNetwork(url)) {
    requireConsent(url, typed);
  }
  return { url: url.href, token: parseToken(type, typed.token?.trim() ?? '') };
}

/** True for a URL that `parseAddress` takes only with `allowHttp`. */
export function needsConsent(typedUrl: string): boolean {
  const url = tryUrl(typedUrl);
  return url !== undefined && isPlainOverNetwork(url) && isPrivate(hostOf(url));
}

export function isBase64(text: string): boolean {
  return /^[A-Za-z\d+/]{2,}={0,2}$/.test(text) && text.replace(/=+$/, '').length % 4 !== 1;
}

function parseUrl(type: DestinationType, typed: string): URL {
  const url = tryUrl(typed);
  if (!url) {
    throw badUrl(type, typed.trim() ? phrase('error_urlMalformed') : phrase('error_urlMissing'));
  }
  if (!['http:', 'https:'].includes(url.protocol)) {
    throw badUrl(type, phrase('error_urlScheme'));
  }
  url.hash = '';
  return url;
}

/**
 * A bare word is refused: it is more likely a secret topic than a server, and must not be sent to
 * DNS.
 */
function tryUrl(typed: string): URL | undefined {
  const text = typed.trim().replace(/^["'<](.*)["'>]$/, '$1');
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  const whole = hasScheme ? text.replace(/^ntfy:/i, 'https:') : `https://${text}`;
  const isPlausible = !/\s/.test(text) && (hasScheme || /^[^/]+[.:]/.test(text));
  return isPlausible && URL.canParse(whole) ? new URL(whole) : undefined;
}

function isPlainOverNetwork(url: URL): boolean {
  return url.protocol === 'http:' && !isLoopback(hostOf(url));
}

function requireConsent(url: URL, { allowHttp }: TypedAddress): void {
  if (!isPrivate(hostOf(url))) {
    throw new RulieError('BAD_REQUEST', phrase('error_httpPublic'), {
      remedy: phrase('remedy_httpPublic'),
    });
  }
  if (!allowHttp) {
    const message = phrase('error_httpPrivate');
    throw new RulieError('BAD_REQUEST', message, {
      remedy: phrase('remedy_httpPrivate'),
      command: '--allow-http',
    });
  }
}

function parseToken(type: DestinationType, typed: string): string | undefined {
  const token = type === 'ntfy' ? typed.replace(/^Bearer\s+/i, '') : typed;
  if (type === 'ntfy' && !token.includes(':') && /[^!-~]/.test(token)) {
    throw new RulieError('BAD_REQUEST', phrase('error_token'), {
      remedy: phrase('remedy_token'),
    });
  }
  if (token.startsWith(SECRET_PREFIX) && !isBase64(token.slice(SECRET_PREFIX.length))) {
    throw new RulieError('BAD_REQUEST', phrase('error_signingSecret', SECRET_PREFIX), {
      remedy: phrase('remedy_signingSecret'),
    });
  }
  return token || undefined;
}

function badUrl(type: DestinationType, message: Words): RulieError {
  return new RulieError('BAD_REQUEST', message, {
    remedy: phrase('remedy_url', EXAMPLES[type]),
  });
}
