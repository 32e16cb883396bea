import { join } from 'node:path';
import { composeMail } from '../support/mailbox.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { parseLines, Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';
import { shapeOfSchema, shapeOfValues } from './shapes.ts';

/** What programs may send to the Rulie in this clone, and what they get, by its own definitions. */
export async function readDeclaredInterface(clone) {
  const load = (path) => import(join(clone, 'native-host', path));
  const { createProgram } = await load('cli/program.ts');
  const { PARAMS } = await load('api/params.ts');
  const { RESULTS } = await load('api/results.ts');
  const { eventSchema } = await load('api/events.ts');
  const { problemSchema } = await load('api/problem.ts');
  const { writtenRuleSchema } = await load('rules/files/schema.ts');
  const methods = Object.keys(PARAMS).map((name) => [
    name,
    { params: PARAMS[name], result: RESULTS[name] },
  ]);
  const events = eventSchema.options.map(({ shape }) => [shape.event.value, shape.data]);
  return {
    inputs: Object.assign(
      shapeOfCommand('rulie', createProgram()),
      shapeOfSchema('rules file', writtenRuleSchema, 'input'),
      ...methods.map(([name, { params }]) => shapeOfSchema(`${name} params`, params, 'input')),
    ),
    outputs: Object.assign(
      shapeOfSchema('error', problemSchema, 'output'),
      ...methods.map(([name, { result }]) => shapeOfSchema(`${name} result`, result, 'output')),
      ...events.map(([name, data]) => shapeOfSchema(`${name} event`, data, 'output')),
    ),
  };
}

function shapeOfCommand(path, command) {
  const shape = { [path]: { types: ['command'] } };
  for (const [index, { variadic, required, argChoices }] of command.registeredArguments.entries()) {
    const types = variadic ? ['value', 'values'] : ['value'];
    shape[`${path}.${index + 1}`] = { types, values: argChoices, isRequired: required };
  }
  for (const { long, short, required, optional, mandatory, argChoices } of command.options) {
    const types = [!required && 'flag', (required || optional) && 'value'].filter(Boolean);
    for (const flag of [long, short].filter(Boolean)) {
      shape[`${path}.${flag}`] = { types, values: argChoices, isRequired: mandatory };
    }
  }
  const below = command.commands.map((each) => shapeOfCommand(`${path} ${each.name()}`, each));
  return Object.assign(shape, ...below);
}

/** Runs every command with --json, and gives the shape of what each prints. */
export async function readPrintedJson(scenes, program) {
  const rulie = new Rulie();
  rulie.program = program ?? rulie.program;
  const shape = {};
  async function run(name, args = [], input = '') {
    const { stdout } = await rulie.run([...name.split(' '), ...args, '--json'], input);
    const label = Object.hasOwn(shape, name) ? `${name}, again` : name;
    Object.assign(shape, shapeOfValues(label, parseLines(stdout)));
  }

  const mailbox = await scenes.mailbox();
  const { email, password, port } = mailbox.account();
  const server = ['--host', '127.0.0.1', '--port', `${port}`, '--security', 'none'];
  const more = ['--webmail', 'https://mail.example/{uid}', '--password-stdin'];
  await run('accounts add', ['--email', email, ...server, ...more], password);
  const timeframes = [{ type: 'after', time: '00:00' }];
  const rules = [rule('Now', { filters: [filter('subject', 'is', 'Hello')], timeframes })];
  await run('rules import', ['-'], JSON.stringify([...rules, digestIn(HOUR)]));
  const unusable = 'name="Large"\nenabled="yes"\ntype="1"\ncondition="AND (size,is,1)"\n';
  await run('rules import', ['-'], unusable);
  await run('check', [rulie.file('mail.eml', composeMail())]);

  const watch = await rulie.watch('--no-desktop');
  await mailbox.deliver({ subject: 'Hello' });
  Object.assign(shape, shapeOfValues('watch', [await until(() => watch.lines()[0])]));
  await run('pause', ['60']);
  for (const name of ['status', 'doctor', 'resume', 'settings get']) {
    await run(name);
  }
  for (const name of ['accounts list', 'accounts test', 'rules list', 'rules export']) {
    await run(name);
  }
  await run('notifications list');
  await run('notifications clear');
  await run('settings set', ['theme', 'dark']);
  await run('rules remove', ['Now']);
  await scenes.dovecot.changePassword(mailbox, 'changed');
  await run('accounts test');
  await run('accounts update', [email, '--disable']);
  await run('accounts remove', [email]);

  await run('install', ['--browser', 'chromium']);
  await run('autostart', ['on']);
  await run('uninstall');
  await run('status');
  return shape;
}
