import { expect, test } from 'vitest';
import { incomingPaths } from '../../native-host/mail/imap/folder-list.ts';
import { describeFolders } from '../../native-host/mail/imap/folder-roles.ts';

/** Each line is a path, and after a colon its flag. */
function describe(...lines) {
  const entries = lines.map((line) => {
    const [path, ...flags] = line.split(':');
    const parent = path.split('/');
    return { path, name: parent.pop(), parent, delimiter: '/', flags: new Set(flags) };
  });
  return describeFolders(entries, ['shared/']);
}

const watchedOf = (...lines) => incomingPaths(describe(...lines)).slice(1);

test("Gmail's Starred and Important are not watched", () => {
  const views = ['[Gmail]/Important:\\Important', '[Gmail]/Starred:\\Flagged'];
  expect(watchedOf(...views, 'Important', 'Work')).toEqual(['Important', 'Work']);
});

test("a folder whose name means Sent or Trash in another language is watched beside the server's own", () => {
  const own = ['Sent:\\Sent', 'Trash:\\Trash'];
  expect(watchedOf(...own, 'Aika', 'Kanta', 'Gesendete Elemente', 'Deleted Items')).toEqual([
    'Aika',
    'Kanta',
  ]);
  expect(watchedOf('Roskakori', 'Work')).toEqual(['Work']);
});

test('arXiv is no archive', () => {
  expect(describe('arXiv')).toEqual([{ path: 'arXiv', role: undefined, isOutOfSight: false }]);
});

test("another user's Junk and Trash are not watched, and take no role", () => {
  const paths = ['shared/bob/Junk', 'shared/bob/Trash/Old', 'shared/bob/Trash'];
  const watched = ['shared/bob/Clients/Sent', 'shared/bob/INBOX', 'shared/spam'];
  expect(watchedOf(...paths, ...watched)).toEqual(watched);
  expect(describe(...paths).filter(({ role }) => role)).toEqual([]);
});

test("Exchange's folders that hold no mail are not watched, but a user's own of such a name is", () => {
  const exchange = ['Calendar', 'Calendar/Birthdays', 'Contacts', 'Outbox', 'Tasks', 'Sync Issues'];
  expect(watchedOf(...exchange, 'Work')).toEqual(['Work']);
  expect(watchedOf('Calendar', 'Notes', 'Tasks')).toEqual(['Calendar', 'Notes', 'Tasks']);
});
