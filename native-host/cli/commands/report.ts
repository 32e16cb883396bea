import type { Command } from 'commander';
import type { MailSummary } from '../../api/notification.ts';
import { mailJson } from '../../api/notification-json.ts';
import type { Call } from '../../api/paging.ts';
import type { Report } from '../../api/report.ts';
import { countOf, displayLine } from '../../base/display-text.ts';
import { addressOf, wordCaution } from '../../notifications/wording/wording.ts';
import { inEnglish } from '../../words/english.ts';
import { apiAction } from '../engine/engine-access.ts';
import { isoTime, localTime, type OutputOptions, print, printRemark } from '../output/print.ts';

const CAUSES: Record<Report['misses'][number]['cause'], string> = {
  waited: 'No rule told of it at once.',
  held: 'It was held by a pause or by hours.',
  seenFirst: 'You got to it before I could tell you.',
  muted: 'It is muted.',
};

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('say how well the last week went, by the mail that you answered')
    .action(apiAction(printReport));
}

async function printReport(call: Call, options: OutputOptions): Promise<void> {
  const report = await call('report.get', {});
  const { misses, unanswered } = report;
  const json = {
    ...report,
    misses: misses.map(({ mail, ...miss }) => ({ ...jsonOf(mail), ...miss })),
    unanswered: unanswered.map(({ mail, ...sender }) => ({ ...jsonOf(mail), ...sender })),
  };
  const loud = unanswered.filter(({ isCorrected }) => !isCorrected);
  const canCorrect =
    loud.length > 0 || misses.some((miss) => miss.cause === 'waited' && !miss.isCorrected);
  print(
    options,
    json,
    summaryOf(report),
    ...misses.flatMap(({ mail, cause }) => [
      `  ${localTime(mail.arrivedAt)}  ${inEnglish(addressOf(mail))}: ${displayLine(mail.subject, 100)}`,
      `    ${[CAUSES[cause], ...(mail.cautions ?? []).map((each) => inEnglish(wordCaution(each, mail)))].join(' ')}`,
    ]),
    ...(loud.length > 0 ? ['These interrupt, and you have not answered them:'] : []),
    ...loud.map(({ mail, count }) => `  ${inEnglish(addressOf(mail))}: ${countOf(count, 'mail')}`),
    ...(canCorrect
      ? ['One click corrects each: in the extension, open Activity, then "Your week".']
      : []),
  );
  for (const address of report.unread) {
    printRemark(`The Sent folder of ${address} could not be read, so answers may be missing here.`);
  }
}

function summaryOf({ mails, interruptions, answered, answeredAtOnce }: Report): string {
  const week = `${countOf(mails, 'mail')}, ${countOf(interruptions, 'interruption')}.`;
  const missed = answered - answeredAtOnce;
  const others = missed === 1 ? ' Here is the other:' : ' Here are the others:';
  return answered === 0
    ? `${week} I found no answer of yours to any of them.`
    : `${week} You answered ${answered}, and I told you of ${answeredAtOnce} at once.${missed > 0 ? others : ''}`;
}

function jsonOf(mail: MailSummary): object {
  return { id: mail.id, time: isoTime(mail.arrivedAt), ...mailJson(mail) };
}
