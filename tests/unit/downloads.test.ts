import { expect, test } from 'vitest';
import { findPublisherFault, PUBLISHER } from '../../manifests/publisher.ts';
import { chooseArchive } from '../../native-host/api/downloads.ts';

test.each([
  ['win', 'x86-64', 'rulie-1.2.3-windows-x64.zip'],
  ['win', 'arm64', 'rulie-1.2.3-windows-x64.zip'],
  ['mac', 'arm64', 'rulie-1.2.3-macos-arm64.tar.gz'],
  ['mac', 'aarch64', 'rulie-1.2.3-macos-arm64.tar.gz'],
  ['mac', 'x86-64', 'rulie-1.2.3-macos-x64.tar.gz'],
  ['linux', 'aarch64', 'rulie-1.2.3-linux-arm64.tar.gz'],
  ['linux', 'arm', undefined],
  ['cros', 'x86-64', undefined],
])('the download for %s on %s is %s', (os, arch, name) => {
  expect(chooseArchive('1.2.3', { os, arch })).toBe(name);
});

test.each([
  ['repository', 'github.com/owner/rulie'],
  ['repository', 'https://github.com/owner/rulie.git'],
  ['repository', 'https://github.com/owner/rulie/'],
  ['chromeStoreId', '*'],
  ['firefoxChannel', 'public'],
])("the publisher's %s may not be %s", (key, value) => {
  expect(findPublisherFault(PUBLISHER)).toBeUndefined();
  expect(findPublisherFault({ ...PUBLISHER, [key]: value })).toContain(`"${key}" must be`);
});
