import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { parseAddress } from '../../../native-host/api/destination-address.ts';
import { problemOf } from '../../../native-host/base/errors.ts';
import { say, translateProblem } from '../../words.ts';
import { Command } from '../controls/command.tsx';
import { ExternalLink } from '../controls/external-link.tsx';
import { QrCode } from '../controls/qr-code.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { type AddressDraft, addressOf } from './address-draft.ts';

/** A QR code holds a little over 2,000 characters. */
const LONGEST_URL = 1000;

/** How to get the topic onto a phone. Once it is saved, it is never shown again. */
export function Subscription({ draft }: { draft: AddressDraft }): JSX.Element {
  const [isForApp, setIsForApp] = useState(false);
  const { url, fault } = topicUrlOf(draft);
  return (
    <div class="subscription">
      {url && url.length <= LONGEST_URL && (
        <QrCode text={isForApp ? appLinkOf(url) : url} label={say('qrCode')} />
      )}
      <div>
        <ol class="steps">
          <li>
            <ExternalLink href="https://docs.ntfy.sh/subscribe/phone/">
              {say('installNtfy')}
            </ExternalLink>
          </li>
          <li>{say('subscribeToTopic')}</li>
          <li>{say('thenTest')}</li>
        </ol>
        {url ? <Command text={url} /> : <p class="row-problem">{fault}</p>}
        <Checkbox label={say('codeForApp')} isOn={isForApp} onChange={setIsForApp} />
      </div>
    </div>
  );
}

function topicUrlOf(draft: AddressDraft): { url?: string; fault?: string } {
  try {
    const { origin, pathname } = new URL(
      parseAddress('ntfy', { url: addressOf(draft).url, allowHttp: true }).url,
    );
    return { url: origin + pathname };
  } catch (error) {
    return { fault: translateProblem(problemOf(error)).message };
  }
}

/** ntfy's Android app subscribes to such a link. */
function appLinkOf(url: string): string {
  return url.replace(/^https?:/, 'ntfy:') + (url.startsWith('http:') ? '?secure=false' : '');
}
