import type { TypedAddress } from '../../../native-host/api/destination.ts';
import type { DestinationType } from '../../../native-host/api/destination-kinds.ts';

/** `url` is a webhook's own, or that of an ntfy server without the topic. */
export interface AddressDraft {
  url: string;
  topic: string;
  token: string;
  allowHttp: boolean;
}

/** Leaves out l, o, 0 and 1, which are easily confused when typed into a phone. */
const LETTERS = 'abcdefghijkmnpqrstuvwxyz23456789';

/** An open topic's name is its only password. This one has 120 random bits. */
function makeUpTopic(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(24));
  return `rulie-${Array.from(bytes, (byte) => LETTERS[byte % LETTERS.length]).join('')}`;
}

export function newAddressDraft(type: DestinationType): AddressDraft {
  const start =
    type === 'ntfy' ? { url: 'https://ntfy.sh', topic: makeUpTopic() } : { url: '', topic: '' };
  return { ...start, token: '', allowHttp: false };
}

export function addressOf({ url, topic, token, allowHttp }: AddressDraft): TypedAddress {
  const whole = topic ? `${url.trim().replace(/\/+$/, '')}/${topic.trim()}` : url;
  return { url: whole, token, allowHttp };
}
