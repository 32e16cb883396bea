import { setTimeout as delay } from 'node:timers/promises';
import * as z from 'zod';
import { SECOND } from '../../base/durations.ts';
import type { StoredMail } from '../../store/mail-store.ts';
import { fetchFromWeb } from '../../system/network/web.ts';
import type { AccessToken } from '../oauth/token-keeper.ts';

/** Someone has clicked and is waiting. After this, their inbox is the better answer. */
const TIMEOUT = 3 * SECOND;

const OUTLOOK_HOST = /^outlook\.(live\.com|office\.com|office365\.com|cloud\.microsoft)$/;

const answerSchema = z.object({
  value: z.array(z.object({ webLink: z.string(), receivedDateTime: z.string().optional() })),
});

/** Asks Microsoft Graph for the mail's own link, which changes whenever the mail is moved. */
export async function findOutlookLink(
  mail: StoredMail,
  email: string,
  getToken: () => Promise<AccessToken>,
): Promise<string | undefined> {
  const signal = AbortSignal.timeout(TIMEOUT);
  const timeIsUp = delay(TIMEOUT, undefined, { ref: false });
  // A refresh that is under way is left to finish, since its answer may hold a rotated token.
  const link = await Promise.race([lookUp(mail, getToken, signal), timeIsUp]);
  const url = link && URL.canParse(link) ? new URL(link) : undefined;
  if (url?.protocol !== 'https:' || !OUTLOOK_HOST.test(url.host) || url.username) {
    return undefined;
  }
  url.search += `${url.search ? '&' : ''}login_hint=${encodeURIComponent(email)}`;
  return url.href;
}

async function lookUp(
  mail: StoredMail,
  getToken: () => Promise<AccessToken>,
  signal: AbortSignal,
): Promise<string | undefined> {
  const id = `<${mail.headers.messageId.toWellFormed()}>`.replaceAll("'", "''");
  const filter = encodeURIComponent(`internetMessageId eq '${id}'`);
  const url = `https://graph.microsoft.com/v1.0/me/messages?$filter=${filter}&$select=id,webLink,receivedDateTime`;
  for (let attempt = 0; attempt < 2; attempt += 1) {
    const token = await getToken();
    const headers = { authorization: `Bearer ${token.value}` };
    const response = await fetchFromWeb(url, { headers, signal });
    const body = await response.text();
    if (response.ok) {
      return closestTo(mail.arrivedAt, answerSchema.parse(JSON.parse(body)).value);
    }
    const wait = Number(response.headers.get('retry-after') ?? 1) * SECOND;
    if (response.status === 401) {
      token.discard();
    } else if ([429, 503].includes(response.status) && wait < TIMEOUT) {
      await delay(wait, undefined, { signal });
    } else {
      break;
    }
  }
  return undefined;
}

/** A sent copy, or another mail, may have the same Message-ID. */
function closestTo(
  arrivedAt: number,
  found: z.infer<typeof answerSchema>['value'],
): string | undefined {
  const distance = (received = ''): number => Math.abs(Date.parse(received) - arrivedAt) || 0;
  return found.toSorted((a, b) => distance(a.receivedDateTime) - distance(b.receivedDateTime))[0]
    ?.webLink;
}
