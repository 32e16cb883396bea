import type { JSX } from 'preact';
import type { MailContent } from '../../../native-host/api/notification.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Screen, whenLoaded } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { formatInFull } from '../times.ts';
import { MailActions } from './mail-actions.tsx';
import { cautionsOf, subjectOf } from './mail-row.tsx';
import { MailText } from './mail-text.tsx';

/** One mail as plain text. It loads nothing from the sender, and leaves the mail unread. */
export function Reader({ id }: { id: string }): JSX.Element {
  const loaded = useLive([], () => call('mail.read', { id }));
  return (
    <Screen title={loaded.value ? subjectOf(loaded.value) : say('mail')}>
      {whenLoaded(loaded, (mail) => (
        <article class="reader">
          <MailActions mail={mail} ids={[id]} isAtOnce={mail.isAtOnce} />
          {mail.cautions && (
            <Banner tone="warning">
              {cautionsOf(mail).map((caution) => (
                <p key={caution}>{caution}</p>
              ))}
            </Banner>
          )}
          <Facts mail={mail} />
          <MailText mail={mail} />
        </article>
      ))}
    </Screen>
  );
}

function Facts({ mail }: { mail: MailContent }): JSX.Element {
  const { name, address } = mail.from;
  const facts = [
    [say('factFrom'), name && address ? `${name} <${address}>` : name || address],
    [say('factVia'), mail.via],
    [say('factTo'), mail.to],
    [say('factCc'), mail.cc],
    [say('factArrived'), say('arrivedIn', formatInFull(mail.arrivedAt), mail.accountName)],
  ];
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value)
        .map(([term, value = '']) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>
              <bdi>{displayLine(value)}</bdi>
            </dd>
          </div>
        ))}
    </dl>
  );
}
