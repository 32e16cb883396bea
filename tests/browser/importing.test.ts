import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { gmailFile } from '../support/filter-files.ts';
import { rule } from '../support/rules.ts';

test('the page imports filters, offers to silence what they hide, and exports', async () => {
  const browser = await Browser.start('chrome');
  const { rulie } = browser;
  await rulie.importRules(rule('Mine'));
  const text = gmailFile(
    { to: 'team@work.example', subject: 'plan', label: 'Team' },
    { from: 'a@ads.example', subject: 'sale', shouldTrash: 'true' },
    { from: 'b@ads.example', shouldArchive: 'true', label: 'Kept' },
    { hasTheWord: 'larger:5M', label: 'Big' },
  );
  const page = await browser.fullPage('/rules');
  await page.click('More for Rules');
  await page.click('Import rules or filters');
  const choose = async (content) =>
    (await page.find('input', 'File')).uploadFile(rulie.file(crypto.randomUUID(), content));
  await choose('{"rules": [{"name": "Bad"}]}');
  await page.untilText('Rule 1 "Bad": notificationSchedule');
  await choose(Buffer.from(`\uFEFF${text}`, 'utf16le'));
  await audit(page, 'because Rulie has no filter like "larger:5M"');
  await page.click('Kept');
  await page.click('Import');
  await page.untilText('3 rules added');
  const rules = await rulie.json(['rules', 'list']);
  expect(rules.map(({ name, enabled }) => `${name} ${enabled}`)).toEqual([
    expect.stringMatching(/a@ads.example.* true/),
    'Kept false',
    'Mine true',
    'Team false',
  ]);

  await page.click('Team');
  await audit(page, 'Every filter must match');
  await page.click('Save rule');
  await page.click('More for Rules');
  const exported = await page.download('Export rules');
  expect(basename(exported)).toBe('rulie-rules.json');
  expect(JSON.parse(readFileSync(exported, 'utf8'))).toEqual({ rules });
});
