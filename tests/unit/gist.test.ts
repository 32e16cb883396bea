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
  ['See https://x.example/a, or ask (https://x.example/b) Bo.', 'See, or ask Bo.'],
  ['Click here<https://x.example/a_(b)>today', 'Click here today'],
  ['詳細はhttps://x.example/aをご覧ください', '詳細は をご覧ください'],
  ['# **Big** news&nbsp;&amp; _more_ *|FNAME|*', 'Big news & more'],
  ['Use a <div> for my_var_name: 2 * 3 * 4', 'Use a <div> for my_var_name: 2 * 3 * 4'],
  ['td, p { margin: 0; color: red }\nThe news', 'The news'],
  ['THE BRIEF\nHome | Shop | Contact\nRain is coming.', 'Rain is coming.'],
  ['URGENT\nCall me now.', 'URGENT Call me now.'],
  ['<!--banner-info-->\nAny words\n<!--banner-info-->\nLunch?', 'Lunch?'],
  ['DuckDuckGo removed 2 trackers. More\n\nLunch?', 'Lunch?'],
  [
    'CAUTION: This email originated outside of the firm. Do not click links or open\nattachments.\nLunch?',
    'Lunch?',
  ],
  ['Warning: the external disk is full.', 'Warning: the external disk is full.'],
  ['[EXTERNAL] Lunch?', 'Lunch?'],
])('the gist of %j is %j', (plain, gist) => {
  expect(gistOf({ plain, html: '' })).toBe(gist);
});

test('a plain part that only points to the web gives way to the HTML', () => {
  expect(gistOf({ plain: 'View it online: https://x.example', html: 'The news' })).toBe('The news');
});

test('a plain part that stands in for the HTML gives way to it, in any language', () => {
  expect(gistOf({ plain: 'Viestiä ei voi näyttää.', html: 'The news' })).toBe('The news');
});

test.each(['a', ' ', '\n', '[', '{', '*a ', 'a,\n', 'a{b:c;', 'http://', '(http://a', 'A | '])(
  'a long run of %j has a gist',
  (piece) => {
    expect(gistOf({ plain: piece.repeat(20_000), html: '' }).length).toBeLessThanOrEqual(200);
  },
);

test("a preheader takes a masthead's place, and a teaser does not take the text's", () => {
  const gistUnder = (html) => gistOf({ plain: '', html, preheader: 'New days' });
  expect(gistUnder('RIVERTON\nBins go out late.')).toBe('New days · Bins go out late.');
  expect(gistUnder('Bins go out late.')).toBe('Bins go out late.');
});
