import { existsSync } from 'node:fs';
import { BROWSERS } from './browsers.ts';
import { joinOn, type Machine } from './machine.ts';

export interface Explanation {
  message: string;
  remedy: string;
}

const WAYS_OUT =
  'Use a build of the browser from its maker or your distribution, or run "rulie autostart on" to be notified without it.';

/** Firefox as a Snap cannot read the hidden program folder, so its extension has a copy here. */
export function snapExtensionFolder(machine: Machine, exists = existsSync): string | undefined {
  const inHome = joinOn(machine, machine.home, 'snap/firefox');
  const hasSnap = machine.platform === 'linux' && (exists(inHome) || exists('/snap/firefox'));
  return hasSnap ? joinOn(machine, inHome, 'common/rulie-extension') : undefined;
}

/** Advice for each Snap or Flatpak browser found, whose sandbox keeps it from starting the host. */
export function explainSandboxed(machine: Machine, exists = existsSync): Explanation[] {
  const inHome = (path: string): string => joinOn(machine, machine.home, path);
  const isInAny = (folders: string[], name = ''): boolean =>
    name !== '' && folders.some((folder) => exists(joinOn(machine, folder, name)));
  const explanations: Explanation[] = [];
  for (const { name, title, linux } of machine.platform === 'linux' ? BROWSERS : []) {
    if (
      isInAny(
        ['/var/lib/flatpak/app', inHome('.local/share/flatpak/app'), inHome('.var/app')],
        linux.flatpak,
      )
    ) {
      explanations.push({
        message: `${title} is installed as a Flatpak, which cannot start Rulie's host.`,
        remedy: WAYS_OUT,
      });
    }
    if (isInAny(['/snap', inHome('snap')], linux.snap)) {
      explanations.push(
        name === 'firefox'
          ? {
              message:
                "Firefox is installed as a Snap, which starts Rulie's host through a portal.",
              remedy: 'Allow that when it asks.',
            }
          : {
              message: `${title} is installed as a Snap, which cannot start Rulie's host.`,
              remedy: WAYS_OUT,
            },
      );
    }
  }
  return explanations;
}
