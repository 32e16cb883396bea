import type { ComponentChildren, JSX } from 'preact';
import type { Report } from '../../../native-host/api/report.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { MailRow } from '../mail/mail-row.tsx';
import { CorrectionButton } from '../mail/sender-actions.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

/** Rulie marks its own work: what it told of at once, beside what the user answered. */
export function ReportScreen(): JSX.Element {
  const loaded = useLive(['notifications', 'rules'], () => call('report.get', {}));
  return (
    <Screen title={say('yourWeek')} back="/activity">
      {whenLoaded(loaded, (report) =>
        report.mails === 0 ? (
          <Empty icon="activity" title={say('noReport')} text={say('noReportText')} />
        ) : (
          <div class="report">
            {report.unread.map((address) => (
              <Banner key={address} tone="warning">
                {say('reportLacksSent', address)}
              </Banner>
            ))}
            <Figures report={report} />
            <Misses misses={report.misses} />
            <Unanswered senders={report.unanswered} />
          </div>
        ),
      )}
    </Screen>
  );
}

function Figures({ report }: { report: Report }): JSX.Element {
  const { mails, interruptions, answered, answeredAtOnce } = report;
  return (
    <section class="section">
      <p class="headline">
        {say('reportWeek', say('mails', mails), say('interruptions', interruptions))}
      </p>
      <p>
        {answered > 0
          ? say('reportAnswered', `${answered}`, `${answeredAtOnce}`)
          : say('reportNoAnswers')}
      </p>
    </section>
  );
}

function Misses({ misses }: Pick<Report, 'misses'>): JSX.Element {
  return (
    <Listing heading={say('reportMisses', misses.length)} isEmpty={misses.length === 0}>
      {misses.map(({ mail, cause, isCorrected }) => (
        <MailRow key={mail.id} mail={mail} remark={say(`miss_${cause}`)}>
          {cause === 'waited' && isCorrected && <span class="tag shown">{say('nowAtOnce')}</span>}
          {cause === 'waited' && !isCorrected && (
            <CorrectionButton id={mail.id} correction="promote" />
          )}
        </MailRow>
      ))}
    </Listing>
  );
}

function Unanswered({ senders }: { senders: Report['unanswered'] }): JSX.Element {
  return (
    <Listing heading={say('reportUnanswered')} isEmpty={senders.length === 0}>
      {senders.map(({ mail, count, isCorrected }) => (
        <MailRow key={mail.id} mail={mail} remark={say('toldAtOnce', count)}>
          {isCorrected ? (
            <span class="tag shown">{say('nowWaits')}</span>
          ) : (
            <CorrectionButton id={mail.id} correction="demote" />
          )}
        </MailRow>
      ))}
    </Listing>
  );
}

function Listing(props: {
  heading: string;
  isEmpty: boolean;
  children: ComponentChildren;
}): JSX.Element | null {
  return props.isEmpty ? null : (
    <section aria-label={props.heading}>
      <h2>{props.heading}</h2>
      <ul class="list report-list">{props.children}</ul>
    </section>
  );
}
