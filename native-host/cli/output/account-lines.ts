import type { AccountView } from '../../api/account.ts';
import { remedyWithCommand } from '../../base/errors.ts';
import { inEnglish } from '../../words/english.ts';
import { phrase } from '../../words/words.ts';
import { isoTime, localTime } from './print.ts';

export function accountJson(account: AccountView): object {
  const { addedAt, lastCheckedAt } = account;
  const checked = lastCheckedAt === null ? null : isoTime(lastCheckedAt);
  return { ...account, addedAt: isoTime(addedAt), lastCheckedAt: checked };
}

export function accountStateLines(account: AccountView): string[] {
  const { name, email, state, problem, lastCheckedAt, catchingUp } = account;
  const doing = catchingUp
    ? `Catching up, ${catchingUp.done} of ${catchingUp.total} mails`
    : inEnglish(phrase(`state_${state}`));
  const checked = lastCheckedAt === null ? '' : `, last checked ${localTime(lastCheckedAt)}`;
  const trouble = problem ? [`  ${problem.message}`, `  ${remedyWithCommand(problem)}`] : [];
  const remarks = account.lacksSentFolder
    ? ['  It has no Sent folder, so Rulie cannot tell whom you write to from it.']
    : [];
  return [`${name ? `${name} (${email})` : email}: ${doing}${checked}`, ...trouble, ...remarks];
}
