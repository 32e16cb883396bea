import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeSavedText, UNICODE_OR_WESTERN } from '../../native-host/base/saved-text.ts';
import { holds } from '../support/seeded.ts';

const rulesFile = (name) =>
  JSON.stringify([{ name, filters: [{ field: 'from', query: ['ada@example.org'] }] }], null, 2);

test.each([
  ['utf-8', 'Café', false],
  ['utf-16le', 'Café', false],
  ['utf-16be', '請求書', false],
  ['windows-1252', 'Café – 5 €', true],
  ['windows-1252', 'Crème brûlée à Noël', true],
  ['windows-1250', 'Zażółć gęślą', true],
  ['windows-1251', 'Письма от начальника', true],
  ['shift_jis', '請求書のお知らせ', true],
  ['gbk', '来自老板的重要邮件', true],
  ['big5', '來自老闆的重要郵件', true],
  ['euc-kr', '상사가 보낸 중요한 메일', true],
])('a file in %s with "%s" is read', async (charset, name, isGuessed) => {
  const text = rulesFile(name);
  expect(await decodeSavedText(iconv.encode(text, charset))).toMatchObject({ text, isGuessed });
});

test.each(['utf-8', 'utf-16le', 'utf-16be'])('the BOM of %s is dropped', async (charset) => {
  const bytes = iconv.encode('pä', charset, { addBOM: true });
  expect(await decodeSavedText(bytes)).toMatchObject({ text: 'pä', isGuessed: false });
});

test('an accent at the end of a long file is not missed', async () => {
  const text = rulesFile('Plain').repeat(5000) + rulesFile('Café');
  expect((await decodeSavedText(Buffer.from(text, 'latin1'))).text === text).toBe(true);
});

test.each(['pässword', 'Crème brûlée à Noël', 'naïve§1', '5€'])(
  'the password "%s" is read from Windows-1252',
  async (text) => {
    const bytes = iconv.encode(text, 'windows-1252');
    expect(await decodeSavedText(bytes, UNICODE_OR_WESTERN)).toMatchObject({ text });
  },
);

test('valid UTF-8 is read as it is, also with a replacement character in it', () =>
  holds(200, fc.string({ unit: 'grapheme' }), fc.constantFrom('', '\uFFFD'), async (name, end) => {
    const text = rulesFile(name + end);
    expect((await decodeSavedText(Buffer.from(text))).text).toBe(text);
  }));
