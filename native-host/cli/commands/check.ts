import type { Command } from 'commander';
import type { Result } from '../../api/methods.ts';
import { listAll } from '../../api/paging.ts';
import { RulieError } from '../../base/errors.ts';
import { decodeSavedText, UNICODE_OR_WESTERN } from '../../base/saved-text.ts';
import { holdsOnMail, releaseAfter, weeklyHolds } from '../../notifications/plan/holds.ts';
import { kindsOf } from '../../rules/kinds/kinds.ts';
import type { Mail, Relations } from '../../rules/mail.ts';
import type { Verdict } from '../../rules/matching/verdict.ts';
import type { Kind } from '../../rules/model.ts';
import { partiesOf } from '../../rules/parties/parties.ts';
import { dueTime } from '../../rules/time/due-time.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { withApi } from '../engine/engine-access.ts';
import { findAccount } from '../engine/look-up.ts';
import {
  endWithProblem,
  isoTime,
  localTime,
  type OutputOptions,
  print,
  printRemark,
} from '../output/print.ts';
import { readInputFile } from '../prompts/text-file.ts';
import { parseMoment } from '../prompts/typed-moment.ts';

/** A mail file is held in one string, and Node has none much longer. */
const MOST_MAIL_BYTES = 500 * 2 ** 20;
const TOO_LARGE = new RulieError('LIMIT_EXCEEDED', 'The file is over the limit of 500 MB.', {
  remedy: 'Split it into smaller files.',
});

interface CheckOptions extends OutputOptions {
  at?: string;
  account?: string;
  folder: string;
}

type SavedMail = Omit<Mail, 'arrivedAt'>;

interface CheckResult {
  file: string;
  subject: string;
  kinds: Kind[];
  code: string | null;
  /** `heldUntil` is set where quiet hours or the account's hours would hold the mail beyond `due`. */
  matches: { rule: string; due: number; heldUntil?: number }[];
  /** What the other rules that select the mail make of it. */
  others: Verdict[];
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .argument('<file...>', '.eml or mbox files, or - for standard input')
    .option('--at <time>', 'when the mail arrives, such as 9pm or 2026-03-29T09:30 (default: now)')
    .option('--account <account>', 'try only the rules that apply to this account')
    .option('--folder <name>', 'the folder in which the mail arrives', 'INBOX')
    .description('try the saved rules on mail files, scheduling nothing')
    .action(checkFiles);
}

function checkFiles(files: string[], options: CheckOptions): Promise<void> {
  const arrivedAt = options.at === undefined ? Date.now() : parseMoment('--at', options.at);
  return withApi(async (call) => {
    const rules = await listAll(call, 'rules.list', {});
    const accountId = options.account && (await findAccount(call, options.account)).id;
    const { RuleEngine } = await import('../../rules/engine/rule-engine.ts');
    const { codeOf } = await import('../../mail/decode/traits.ts');
    const { withWording } = await import('../../mail/decode/wording.ts');
    const engine = new RuleEngine({ list: () => rules, save() {}, delete() {} }, localZone);
    const { quietHours } = await call('settings.get', {});
    const holds = weeklyHolds(quietHours, await listAll(call, 'accounts.list', {}), localZone);
    const unread = new Set<string>();

    async function check(file: string, decoded: SavedMail): Promise<void> {
      const headers = { ...withWording(decoded.headers, decoded.text), folders: [options.folder] };
      const known = await call('mail.relations', partiesOf(headers));
      const mail = { ...decoded, headers, accountId, arrivedAt, relations: asRelations(known) };
      const code = codeOf(mail) ?? null;
      const { hasCode, wording: { hasSignInLink } = {} } = headers.traits ?? {};
      const verdicts = engine.judge(mail);
      const matched = verdicts.filter(({ outcome }) => outcome === 'matched');
      const matches = matched.map(({ rule }) => {
        const due = dueTime(rule, arrivedAt, localZone);
        const own = holdsOnMail({ rule, accountId, hasCode, hasSignInLink }, holds);
        return { rule: rule.name, due, heldUntil: releaseAfter(own, due)?.until };
      });
      printResult(options, {
        file,
        subject: headers.subject,
        kinds: kindsOf(mail),
        code,
        matches,
        others: verdicts.filter((verdict) => !matched.includes(verdict)),
      });
      if (headers.isCut) {
        printRemark(
          `${file}: Its header is over the limit of 256 KB, so the rules saw only a part of it.`,
        );
      }
      for (const address of engine.needsOf().sent ? known.unread : []) {
        unread.add(address);
      }
    }

    for (const file of files) {
      try {
        for await (const decoded of readMailFile(file)) {
          await check(file, decoded);
        }
      } catch (error) {
        endWithProblem(error);
      }
    }
    for (const address of unread) {
      printRemark(
        `The Sent folder of ${address} could not be read, so rules on replies and known senders may miss here.`,
      );
    }
  });
}

function asRelations(known: Result<'mail.relations'>): Relations {
  return {
    correctedKind: () => known.correctedKind ?? undefined,
    isFromKnown: () => known.isFromKnown,
    isReply: () => known.isReply,
    isToOwnAddress: () => known.isToOwnAddress,
    preferred: () => known.preferred,
    dealings: () => known.dealings,
    isUpToDate: () => true,
  };
}

async function* readMailFile(file: string): AsyncGenerator<SavedMail> {
  const { sourcesOfSavedMail } = await import('../../mail/decode/saved-mail.ts');
  const { decodeWholeMail } = await import('../../mail/decode/whole-mail.ts');
  const bytes = await readInputFile(file, MOST_MAIL_BYTES, TOO_LARGE);
  const { text, charset } = await decodeSavedText(bytes, UNICODE_OR_WESTERN);
  // A mail names its own charsets, so only a file that an editor saved as UTF-16 is converted.
  const sources = sourcesOfSavedMail(charset.startsWith('utf-16') ? Buffer.from(text) : bytes);
  if (sources.length === 0) {
    const remedy = 'Save the mail as an .eml file ("Download message" or "Save as") and give that.';
    throw new RulieError('BAD_FILE', `${file} holds no mail headers.`, { remedy });
  }
  for (const source of sources) {
    yield await decodeWholeMail(source);
  }
}

function printResult(options: OutputOptions, result: CheckResult): void {
  const { file, subject, kinds, code, matches } = result;
  const lines = matches.map(({ rule, due, heldUntil }) => {
    const held = heldUntil ? `, and held until ${localTime(heldUntil)}` : '';
    return `  ${rule}: due ${localTime(due)}${held}`;
  });
  const reasons = result.others.flatMap((verdict) => describeSilence(verdict) ?? []);
  print(
    options,
    {
      ...result,
      matches: matches.map(({ rule, due, heldUntil }) => ({
        rule,
        due: isoTime(due),
        heldUntil: heldUntil && isoTime(heldUntil),
      })),
      others: result.others.map(({ rule, outcome, claimedBy }) => ({
        rule: rule.name,
        outcome,
        takenBy: claimedBy?.name,
      })),
    },
    `${file}: ${subject || '(no subject)'}`,
    ...(lines.length > 0
      ? lines
      : [reasons.length > 0 ? '  No rule notifies.' : '  No rule matches.']),
    ...reasons,
    `  Kinds: ${kinds.join(', ')}`,
    ...(code ? [`  Code: ${code}`] : []),
  );
}

function describeSilence({ rule, outcome, claimedBy }: Verdict): string | undefined {
  const reasons: Partial<Record<Verdict['outcome'], string>> = {
    silenced: 'takes it, and never notifies',
    outsideHours: 'ignores it outside its hours',
    claimed: rule.fallback ? undefined : `leaves it to "${claimedBy?.name}"`,
  };
  return reasons[outcome] && `  (${rule.name} ${reasons[outcome]})`;
}
