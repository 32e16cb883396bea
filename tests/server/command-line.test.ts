import { expect, test } from 'vitest';
import { createProgram } from '../../native-host/cli/program.ts';
import { composeMail } from '../support/mailbox.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

const WAYS_OF_SAVING = {
  'as it is': (text) => text,
  'with a BOM': (text) => `\uFEFF${text}`,
  'with CRLF': (text) => text.replace(/\r?\n/g, '\r\n'),
  'with LF': (text) => text.replaceAll('\r\n', '\n'),
  'with CR': (text) => text.replace(/\r?\n/g, '\r'),
  'in UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'in big-endian UTF-16 with no BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  'in Windows-1252': (text) => Buffer.from(text, 'latin1'),
};

test('every command explains itself', async () => {
  const rulie = new Rulie();
  for (const command of createProgram().commands) {
    const { code, stdout } = await rulie.run([command.name(), '--help']);
    expect({ code, stdout }).toEqual({
      code: 0,
      stdout: expect.stringContaining(`Usage: rulie ${command.name()}`),
    });
  }
});

test.each(Object.entries(WAYS_OF_SAVING))(
  'a rules file and a mail saved %s read like clean ones',
  async (_name, save) => {
    const rulie = new Rulie({ TZ: 'Europe/Berlin' });
    const filters = [filter('subject', 'is', 'Grüße'), filter('body', 'is', 'Schöne Zeit')];
    const rules = [
      rule('Büro', {
        filters,
        filterMatch: 'all',
        notificationSchedule: { type: 'at', time: '02:30' },
      }),
    ];
    await rulie.json([
      'rules',
      'import',
      rulie.file('rules.json', save(JSON.stringify(rules, null, 2))),
    ]);
    const file = rulie.file(
      'mail.eml',
      save(composeMail({ subject: 'Grüße', body: 'Schöne Zeit' })),
    );
    expect(await rulie.json(['check', file, '--at', '2026-03-29T00:10'])).toEqual([
      {
        file,
        subject: 'Grüße',
        kinds: ['person'],
        code: null,
        matches: [{ rule: 'Büro', due: '2026-03-29T01:30:00.000Z' }],
        others: [],
      },
    ]);
    expect(await rulie.json(['notifications', 'list'])).toEqual([]);
  },
);

test('export and import give the same rules, and remove takes a name', async () => {
  const [first, second] = [new Rulie(), new Rulie()];
  await first.importRules(
    rule('One', { timeframes: [{ type: 'after', time: '09:00', days: ['sat'] }] }),
    rule('Two'),
  );
  await second.json(['rules', 'import', '-'], (await first.run(['rules', 'export'])).stdout);
  expect(await second.json(['rules', 'list'])).toEqual(await first.json(['rules', 'list']));
  await second.json(['rules', 'remove', 'one']);
  expect((await second.run(['rules', 'list'])).stdout).toMatch(
    /^1\. Two .*\n {2}All mail: notify at once\n$/,
  );
});

test.each([
  [['rules', 'import', 'missing.json'], 'does not exist'],
  [['rules', 'import', '.'], 'is a folder'],
  [['rules', 'remove', 'nothing'], 'no rule "nothing"'],
  [['check', '-'], 'holds no mail headers'],
  [['check', '-', '--at', '2026-02-30T10:00'], 'not an ISO time'],
  [['settings', 'set', 'mailCheckSeconds', '4'], 'from 5 to 3600'],
  [['settings', 'set', 'theme', 'blue'], 'system, light, dark'],
  [['settings', 'get', 'toString'], 'Choose from mailCheckSeconds'],
  [['accounts', 'add', '--email', 'a@b.example', '--host', '127.0.0.1'], '--password-stdin'],
  [['accounts', 'remove', 'a@b.example'], 'no account'],
  [['accounts', 'add', '--password=hunter2'], "unknown option '--password'"],
  [['notifications', 'clear', '--rule', 'nothing'], 'no rule'],
  [['install', '--browser', 'lynx'], 'Choose from chrome'],
  [['frobnicate'], 'unknown command'],
])('%j is refused with its cause and remedy', async (args, words) => {
  expect(await new Rulie().refusal(args)).toContain(words);
});

test('settings are kept', async () => {
  const rulie = new Rulie();
  expect(await rulie.json(['settings', 'get'])).toMatchObject([
    { mailCheckSeconds: 60, schedulerSeconds: 15, theme: 'system' },
  ]);
  await rulie.json(['settings', 'set', 'mailCheckSeconds', '30']);
  expect((await rulie.run(['settings', 'get', 'mailCheckSeconds'])).stdout).toBe('30\n');
});

test('pending notifications are listed and cleared, with an engine and without', async () => {
  const rules = [digestIn(HOUR, 'A'), digestIn(2 * HOUR, 'B')];
  const account = { webmail: 'https://mail.example/{uid}' };
  const { mailbox, rulie, host } = await scenes.watching({ rules, account });
  await mailbox.deliver({ subject: '=?utf-8?q?Clear=1B[2J?=' });
  await host.untilPending('Clear\x1b[2J', 'Clear\x1b[2J');
  const listed = await rulie.json(['notifications', 'list']);
  expect(listed).toMatchObject(
    ['A', 'B'].map((name) => ({
      id: expect.any(String),
      rule: name,
      account: mailbox.user,
      due: expect.stringMatching(/^\d{4}-.*Z$/),
      url: 'https://mail.example/1',
    })),
  );
  expect((await rulie.run(['notifications', 'list'])).stdout).toContain('Clear␛[2J');
  expect(await rulie.json(['status'])).toMatchObject([
    { running: true, pending: 2, accounts: [{ state: 'watching' }] },
  ]);

  await host.kill();
  expect(await rulie.json(['notifications', 'list', '--account', mailbox.user])).toEqual(listed);
  expect(await rulie.json(['notifications', 'clear', '--rule', 'A'])).toEqual([{ cleared: 1 }]);
  await rulie.json(['accounts', 'update', mailbox.user, '--disable']);
  expect(await rulie.json(['notifications', 'list'])).toMatchObject([
    { rule: 'B', suspended: true },
  ]);
  await rulie.json(['accounts', 'remove', mailbox.user]);
  expect(await rulie.json(['status'])).toMatchObject([
    { running: false, pending: 0, accounts: [] },
  ]);
});

test('standard input is read to its end, however large', async () => {
  const rulie = new Rulie();
  const padded = `${' '.repeat(4_000_000)}${JSON.stringify([rule()])}`;
  expect(await rulie.json(['rules', 'import', '-'], padded)).toMatchObject([{ added: 1 }]);
});

test.each([
  ['12:30', '07:00'],
  ['9pm', '15:30'],
])('check --at %s is that local time', async (typed, inUtc) => {
  const rulie = new Rulie({ TZ: 'Asia/Kolkata' });
  await rulie.importRules(rule());
  const [{ matches }] = await rulie.json(['check', '-', '--at', typed], composeMail({}));
  expect(matches[0].due).toContain(`T${inUtc}:00`);
  expect(Math.abs(Date.parse(matches[0].due) - Date.now())).toBeLessThan(24 * HOUR);
});
