import { hasAutostart } from '../../../install/autostart.ts';
import { shakeHands } from '../../../install/handshake.ts';
import { thisMachine } from '../../../install/machine.ts';
import { findRegistered } from '../../../install/registered.ts';
import { explainSandboxed } from '../../../install/sandboxed.ts';
import type { AccountView } from '../../api/account.ts';
import type { DestinationView } from '../../api/destination.ts';
import { isSameName } from '../../api/destination-kinds.ts';
import type { Status } from '../../api/methods.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { countOf } from '../../base/display-text.ts';
import { type Problem, problemOf, RulieError, remedyWithCommand } from '../../base/errors.ts';
import type { Rule } from '../../rules/model.ts';
import { Database } from '../../store/database.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { keychainUnavailable, systemKeychain } from '../../system/keychain.ts';
import { withApi } from '../engine/engine-access.ts';
import { explainKeyFile } from '../output/key-file-warning.ts';
import { wordRuleWarning } from '../output/rule-warnings.ts';

const ENGINE_PROBLEMS = ['NOWHERE_TO_SHOW', 'ENGINE_UNRESPONSIVE'];

export interface Finding {
  check: 'data' | 'keychain' | 'engine' | 'account' | 'rules' | 'destination' | 'host' | 'browser';
  level: 'ok' | 'warning' | 'fault';
  message: string;
  remedy?: string;
}

/** What `doctor` reports. */
export async function* examineSetUp(): AsyncGenerator<Finding> {
  try {
    Database.verify(findDataFolder());
    let frozen: Problem | undefined;
    yield* await withApi(
      (call) => examineData(call, frozen),
      (problem) => {
        frozen = problem;
      },
    );
  } catch (error) {
    yield faultOf('data', error);
  }
  yield* await examineHost();
  for (const { message, remedy } of explainSandboxed(thisMachine())) {
    yield warning('browser', message, remedy);
  }
}

async function examineData(call: Call, frozen: Problem | undefined): Promise<Finding[]> {
  const stored = await call('status', {});
  const status = { ...stored, problem: frozen ?? stored.problem };
  const accounts = await listAll(call, 'accounts.list', {});
  const rules = await listAll(call, 'rules.list', {});
  return [
    examineStorage(status),
    await examineKeychain(status),
    examineEngine(status, rules),
    ...(accounts.length === 0
      ? [warning('account', 'There is no account.', 'Run "rulie accounts add".')]
      : []),
    ...(await Promise.all(accounts.map((account) => examineAccount(call, account)))),
    examineRules(rules),
    ...(await findRuleTrouble(call, rules)),
    ...(status.destinations ?? []).map(examineDestination),
  ];
}

function examineStorage({ problem, dataFolder }: Status): Finding {
  return problem && !ENGINE_PROBLEMS.includes(problem.code)
    ? faultOf('data', RulieError.from(problem))
    : ok('data', `The data in ${dataFolder} is sound.`);
}

function examineEngine({ problem, enginePid, destinations }: Status, rules: Rule[]): Finding {
  if (problem && ENGINE_PROBLEMS.includes(problem.code)) {
    return faultOf('engine', RulieError.from(problem));
  }
  if (enginePid !== null) {
    return ok('engine', `Rulie is running (process ${enginePid}).`);
  }
  const isSending = rules
    .flatMap(({ enabled, alsoSend = [] }) => (enabled ? alsoSend : []))
    .some(({ to }) => destinations?.some(({ name }) => isSameName(name, to)));
  if (isSending || hasAutostart(thisMachine())) {
    const reason = isSending ? 'a rule sends to a destination' : 'it is to start at login';
    const remedy =
      'Run "rulie autostart on" to start it. If it ends again, "rulie watch" shows why.';
    const message = `Rulie is not running, though ${reason}.`;
    return { check: 'engine', level: 'fault', message, remedy };
  }
  const remedy = 'Open a browser that has the extension, or run "rulie watch".';
  return warning('engine', 'Rulie is not running.', remedy);
}

async function examineKeychain({ keyStorage }: Status): Promise<Finding> {
  const state = await systemKeychain.state();
  if (keyStorage === 'keychain' && state === 'unavailable') {
    return faultOf('keychain', keychainUnavailable());
  }
  const hasKeychain = state !== 'absent' && state !== 'unavailable';
  if (keyStorage === 'keychain' || (keyStorage === null && hasKeychain)) {
    return ok('keychain', 'Passwords are encrypted with a key in the system keychain.');
  }
  const { message, remedy } = await explainKeyFile();
  return warning('keychain', message, remedy);
}

async function examineAccount(call: Call, account: AccountView): Promise<Finding> {
  const { id, email, state, problem } = account;
  if (state === 'off') {
    return warning(
      'account',
      `${email} is switched off.`,
      `Run "rulie accounts update ${email} --enable".`,
    );
  }
  try {
    if (state !== 'watching' || problem) {
      await call('accounts.test', { id });
    }
    return state === 'watching' && problem
      ? warning('account', `${email}: ${problem.message}`, remedyWithCommand(problem))
      : ok('account', `${email} signs in.`);
  } catch (error) {
    return faultOf('account', error, `${email}: `);
  }
}

function examineRules(rules: Rule[]): Finding {
  const count = rules.filter(({ enabled }) => enabled).length;
  return count > 0
    ? ok('rules', `${countOf(count, 'rule')} switched on.`)
    : warning(
        'rules',
        'No rule is switched on, so Rulie stays silent.',
        'Add one in the extension, or run "rulie rules import".',
      );
}

async function findRuleTrouble(call: Call, rules: Rule[]): Promise<Finding[]> {
  return (await call('rules.warnings', {})).map((found) => {
    const [message, remedy] = wordRuleWarning(found);
    const name = rules.find(({ id }) => id === found.ruleId)?.name;
    return warning('rules', `The rule "${name}" ${message}`, remedy);
  });
}

/** Reports a destination's recorded state. It sends no test, since that would ring a phone. */
function examineDestination({ name, problem }: DestinationView): Finding {
  if (!problem) {
    return ok('destination', `No failure is on record for the destination "${name}".`);
  }
  const remedy = `${remedyWithCommand(problem)} "rulie destinations test" then tries it.`;
  return faultOf('destination', RulieError.from({ ...problem, remedy, command: undefined }));
}

async function examineHost(): Promise<Finding[]> {
  const registrations = findRegistered(thisMachine());
  if (registrations.length === 0) {
    return [warning('host', 'The host is registered for no browser.', 'Run "rulie install".')];
  }
  const findings = registrations
    .filter(({ launcher }) => !launcher)
    .map(({ browser }) =>
      warning(
        'host',
        `The host is no longer registered for ${browser.title}.`,
        `Run "rulie install --browser ${browser.name}".`,
      ),
    );
  for (const launcher of new Set(registrations.flatMap((each) => each.launcher ?? []))) {
    const users = registrations.filter((each) => each.launcher === launcher);
    const titles = users.map(({ browser }) => browser.title).join(', ');
    try {
      await shakeHands(launcher);
      findings.push(ok('host', `The host starts and answers for ${titles}.`));
    } catch (error) {
      findings.push(faultOf('host', error, `${titles}: `));
    }
  }
  return findings;
}

function ok(check: Finding['check'], message: string): Finding {
  return { check, level: 'ok', message };
}

function warning(check: Finding['check'], message: string, remedy: string): Finding {
  return { check, level: 'warning', message, remedy };
}

function faultOf(check: Finding['check'], error: unknown, prefix = ''): Finding {
  const problem = problemOf(error);
  return {
    check,
    level: 'fault',
    message: prefix + problem.message,
    remedy: remedyWithCommand(problem),
  };
}
