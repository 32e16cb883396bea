import type { Address } from '../../../api/destination-address.ts';
import { DAY, HOUR, SECOND } from '../../../base/durations.ts';
import type { OutgoingRequest } from '../../../system/network/send-request.ts';
import type { Content } from './content.ts';
import { basicAuth, headersFor } from './headers.ts';

/** Only 4 and 5 wake a sleeping Android phone. A lower one can be hours late. */
const PRIORITY = { digest: 3, atOnce: 4, urgent: 5 };

/** ntfy takes 8 KB of JSON in all. */
const LONGEST_LINK = 2000;

/** ntfy's usual limit: 60 requests at once, and then one in five seconds. */
const LIMIT = { burst: 60, period: 5 * SECOND };

/** ntfy.sh takes this many requests a day, withdrawals and the watchdog's renewals included. */
const DAILY_QUOTA = 250;

/** Once this share of the quota is used, the rest is kept for messages. */
const WITHDRAWS_UP_TO = 0.4;

/** On ntfy.sh, the watchdog may use no more of the quota than this. */
const MOST_RENEWALS = 72;

/** JSON goes to the server's root. Under a `sequence_id`, a repeat replaces the first message. */
export function ntfyRequest(address: Address, { json, pace }: Content, delay = 0): OutgoingRequest {
  const url = new URL(address.url);
  const topicStart = url.pathname.lastIndexOf('/') + 1;
  const link = json.kind === 'mail' ? json.mails[0]?.url : null;
  const body = JSON.stringify({
    topic: url.pathname.slice(topicStart),
    sequence_id: json.id,
    // ntfy would decode what looks like an encoded word in a title.
    title: json.title.replaceAll('=?', '=\u200B?'),
    message: json.message,
    priority: PRIORITY[pace],
    click: link && link.length <= LONGEST_LINK ? link : undefined,
    delay: delay > 0 ? `${Math.ceil(delay / SECOND)}s` : undefined,
  });
  url.pathname = url.pathname.slice(0, topicStart);
  return { method: 'POST', url: url.href, headers: ntfyHeaders(address), body };
}

/** How often a watchdog of this length is renewed. */
export function renewalPeriodOf(watchdog: number, { url }: Address): number {
  const shortest = new URL(url).hostname === 'ntfy.sh' ? DAY / MOST_RENEWALS : 0;
  return Math.max(Math.min(watchdog / 2, HOUR), shortest);
}

export function ntfyWithdrawal(address: Address, messageId: string): OutgoingRequest {
  const url = new URL(address.url);
  url.pathname += `/${messageId}`;
  return { method: 'DELETE', url: url.href, headers: ntfyHeaders(address) };
}

function ntfyHeaders({ url, token }: Address): Record<string, string> {
  const authorization = token && (token.includes(':') ? basicAuth(token) : `Bearer ${token}`);
  return { ...headersFor(url), ...(authorization && { authorization }) };
}

/** A token bucket that keeps requests within ntfy's limit. */
export class NtfyAllowance {
  /** Set while a watchdog is kept. */
  renewalPeriod = Number.POSITIVE_INFINITY;
  private fullAt = 0;
  private withdrawnAt: number[] = [];

  /** When a message may next be sent. */
  get sendsFrom(): number {
    return this.fullAt - (LIMIT.burst - 1) * LIMIT.period;
  }

  /** Withdrawals leave half of the allowance to messages. */
  get withdrawsFrom(): number {
    return this.fullAt - (LIMIT.burst / 2) * LIMIT.period;
  }

  spend(now: number): void {
    this.fullAt = Math.max(this.fullAt, now) + LIMIT.period;
  }

  /** Counts one more withdrawal, unless the day's quota has no room for it beside the messages of that day. */
  takeWithdrawal(now: number, messages: number): boolean {
    this.withdrawnAt = this.withdrawnAt.filter((time) => Math.abs(now - time) < DAY);
    const quota = DAILY_QUOTA - Math.min(DAY / this.renewalPeriod, MOST_RENEWALS);
    const hasRoom = messages + this.withdrawnAt.length < WITHDRAWS_UP_TO * quota;
    if (hasRoom) {
      this.withdrawnAt.push(now);
    }
    return hasRoom;
  }

  /** A clock that was set back must not stop all sending. */
  follow(now: number): void {
    this.fullAt = Math.min(this.fullAt, now + LIMIT.burst * LIMIT.period);
  }
}

/** An older ntfy, or a token without the right, will never take a withdrawal. */
export const NEVER_WITHDRAWS = [400, 401, 403, 404, 405, 410, 501];
