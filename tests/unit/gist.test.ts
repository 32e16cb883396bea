import { expect, test } from 'vitest';
import { gistOf } from '../../native-host/mail/decode/gist.ts';

test.each([
  ['Hi Sam,\n\nlunch at one?\n-- \nAda', 'Hi Sam, lunch at one?'],
  ['Yes!\n\nOn Mon, 1 Mar 2026 at 10:00, Ada\n<ada@x.example> wrote:\n> Lunch?', 'Yes!'],
  ['Am 01.03.26 um 10:00 schrieb Ada:\n> Essen?\n\nGern.', 'Gern.'],
  ['Fine by me.\n\nFrom: Ada\nSent: Monday\nTo: Sam\n\nLunch?', 'Fine by me.'],
  [
    'Big news\u200C\u00A0\u034F \u00AD\u2800\u200C\u00A0 \n\nView this email in your browser\nRead on (https://x.example/a)',
    'Big news Read on',
  ],
  ['----------\nSale today 👩‍👧', 'Sale today 👩‍👧'],
  ['\u001B[2J\u202EHi', '␛[2JHi'],
  ['> only a quote', ''],
  ['Not showing? View it in a web browser.\nThe news', 'The news'],
  [
    'Please read the contract online before Friday.',
    'Please read the contract online before Friday.',
  ],
  ['Can you open the web shop today?\nAda', 'Can you open the web shop today? Ada'],
  ['Send Bob <bob@x.example> this:\nthe plan', 'Send Bob <bob@x.example> this: the plan'],
  ['Tak.\nAda <ada@x.example> napisała:\n> Obiad?', 'Tak.'],
])('the gist of %j is %j', (plain, gist) => {
  expect(gistOf({ plain, html: '' })).toBe(gist);
});

test('a plain part that only points to the web gives way to the HTML', () => {
  expect(gistOf({ plain: 'View it online: https://x.example', html: 'The news' })).toBe('The news');
});
