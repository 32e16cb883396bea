import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gmailFile, thunderbirdFile } from '../support/filter-files.ts';
import { composeMail } from '../support/mailbox.ts';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { sharedFolder } from '../support/shared-files.ts';
import { starters } from '../support/starters.ts';

const FOLDER = sharedFolder('filters');

async function switchAllOn(rulie) {
  const rules = await rulie.json(['rules', 'list']);
  await rulie.importRules(...rules.map((rule) => ({ ...rule, enabled: true })));
}

test.skipIf(!FOLDER)(
  'every public sample imports, and matches the mail that it should',
  async () => {
    const rulie = new Rulie();
    const samples = [{ from: 'a@nowhere.example', subject: 'Hello', wanted: [] }];
    for (const name of readdirSync(FOLDER).filter((each) => /\.(xml|dat)$/.test(each))) {
      const text = readFileSync(join(FOLDER, name), 'utf8');
      const count = text.match(/<entry>|^name=/gm).length;
      expect(await rulie.json(['rules', 'import', join(FOLDER, name)])).toMatchObject([
        { added: count, leftOut: [] },
      ]);
      for (const [, senders, label] of text.matchAll(
        /name='from' value='(.*?)'.*?name='label' value='(.*?)'/gs,
      )) {
        for (const from of senders.replaceAll('*', 'someone').split(' OR ')) {
          samples.push({ from, wanted: expect.arrayContaining([label.replaceAll('&amp;', '&')]) });
          samples.push({ from: from.replace('@', '@not'), wanted: [] });
        }
      }
      for (const [, label, field, term] of text.matchAll(
        /^name="(.*?)".*?\((from|subject),[^,]*,(.*?)\)/gms,
      )) {
        samples.push({ [field]: `x${term}`, wanted: expect.arrayContaining([label]) });
      }
    }
    await switchAllOn(rulie);
    const files = samples.map((fields, index) => rulie.file(`${index}.eml`, composeMail(fields)));
    const results = await rulie.json(['check', ...files]);
    expect(samples.length).toBeGreaterThan(40);
    expect(
      results.map(({ matches, others }) => [...matches, ...others].map(({ rule }) => rule)),
    ).toEqual(samples.map(({ wanted }) => wanted));
  },
);

test.each([
  ['Gmail', gmailFile({ subject: 'Grüße', label: 'Größe' }, { size: '5', label: 'Big' })],
  [
    'Thunderbird',
    `RootFolderUri=mailbox://nobody@Local%20Folders\n${thunderbirdFile(
      { name: 'Größe', condition: 'AND (subject,contains,Grüße)' },
      { name: 'Big', condition: 'AND (size,is,5)' },
    )}`,
  ],
])(
  "%s's filters are known by content however saved, and a second import changes nothing",
  async (_name, text) => {
    const rulie = new Rulie();
    const first = await rulie.run(['rules', 'import', rulie.file('any.json', text)]);
    expect(first).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Left out "Big", because .*size/),
    });
    await switchAllOn(rulie);
    const crlf = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    for (const bytes of [
      crlf,
      Buffer.from(crlf, 'utf16le'),
      Buffer.from(crlf, 'utf16le').swap16(),
    ]) {
      expect(await rulie.json(['rules', 'import', rulie.file('again', bytes)])).toMatchObject([
        { added: 0, unchanged: 1 },
      ]);
    }
    expect(await rulie.json(['rules', 'list'])).toMatchObject([{ name: 'Größe', enabled: true }]);
  },
);

test('an export that was cut short is refused whole', async () => {
  const rulie = new Rulie();
  const text = gmailFile({ from: 'a' }, { from: 'b', subject: 'c' });
  const cut = rulie.file('cut.xml', text.slice(0, text.indexOf("<apps:property name='subject'")));
  expect(await rulie.refusal(['rules', 'import', cut])).toContain('not a whole export');
  expect(await rulie.json(['rules', 'list'])).toEqual([]);
});

test('a character set that had to be guessed is said to be', async () => {
  const rulie = new Rulie();
  const file = rulie.file(
    'ansi.dat',
    Buffer.from(thunderbirdFile({ name: 'Café', condition: 'ALL' }), 'latin1'),
  );
  expect((await rulie.run(['rules', 'import', file])).stderr).toContain('was guessed');
  expect(await rulie.json(['rules', 'list'])).toMatchObject([{ name: 'Café' }]);
});

test("an import says when the VIPs' rule keeps the mail of a new urgent rule", async () => {
  const rulie = new Rulie();
  await rulie.importRules(...starters());
  const boss = rule('Boss', { filters: [filter('from', 'is', 'ada@x.example')], urgent: true });
  const importing = ['rules', 'import', rulie.file('boss.json', JSON.stringify(boss))];
  expect(await rulie.run(importing)).toMatchObject({ code: 0, stderr: '' });

  await (await rulie.host()).call('vips.add', { addresses: ['ada@x.example'] });
  expect((await rulie.run(importing)).stderr).toMatch(
    /The rule "Boss" leaves the mail of VIPs to "vips".*rulie rules move/,
  );
});

test.each([
  [{ shouldArchive: 'true' }, 'now silence it'],
  [{ label: 'Kept' }, 'switched off, since none hides mail'],
])('--silence says what it did with a filter of %o', async (action, words) => {
  const rulie = new Rulie();
  const file = rulie.file('filters.xml', gmailFile({ from: 'a@x.example', ...action }));
  expect((await rulie.run(['rules', 'import', file, '--silence'])).stderr).toContain(words);
});
