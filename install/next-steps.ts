import { delimiter, dirname, join } from 'node:path';
import { PUBLISHER } from '../manifests/publisher.ts';
import type { Browser } from './browsers.ts';
import { type Machine, programFolder } from './machine.ts';
import { commandOnPath } from './plan.ts';
import { snapExtensionFolder } from './sandboxed.ts';

/** What the user has to do by hand after an installation. */
export function nextSteps(browsers: Browser[], machine: Machine): string[] {
  const folder = programFolder(machine);
  const firefoxFolder = snapExtensionFolder(machine) ?? join(folder, 'firefox');
  const loading = browsers.flatMap(({ title, family, extensionsPage }) =>
    family === 'chrome'
      ? [
          ...(PUBLISHER.chromeStoreId
            ? [
                `  ${title}: add it from https://chromewebstore.google.com/detail/${PUBLISHER.chromeStoreId}, or`,
              ]
            : []),
          `  ${title}: open ${extensionsPage}, switch on Developer mode, choose "Load unpacked" and pick`,
          `    ${join(folder, 'chrome')}`,
          '    Leave Developer mode on: switching it off switches Rulie off.',
        ]
      : [
          ...(PUBLISHER.repository
            ? [
                `  ${title}: add the signed add-on, where ${PUBLISHER.repository}/releases offers one, or`,
              ]
            : []),
          `  ${title}: open ${extensionsPage}, choose "Load Temporary Add-on" and pick`,
          `    ${join(firefoxFolder, 'manifest.json')}`,
          `    ${title} forgets it at each restart if it is loaded that way. Rulie is then silent`,
          '    until you load it again, unless it starts at login.',
        ],
  );
  const command = commandOnPath(machine);
  const isOnPath = (machine.env.PATH ?? '').split(delimiter).includes(dirname(command));
  return [
    'An extension from a store now finds the host by itself.',
    'Otherwise load the extension (or, after an upgrade, reload it there):',
    ...loading,
    '',
    `The command is ${isOnPath ? '"rulie"' : `${command}; put its folder on your PATH`}.`,
    'The first run, or "rulie autostart on", keeps Rulie watching while the browser is closed.',
  ];
}
