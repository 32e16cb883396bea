import { existsSync } from 'node:fs';
import { HOST_NAME } from '../native-host/api/protocol.ts';
import { escapeMarkup } from '../native-host/base/display-text.ts';
import { hasRegistryValue } from '../native-host/system/registry.ts';
import { configFolder, joinOn, type Machine } from './machine.ts';
import { installedCommand, type Plan, type Removal } from './plan.ts';

const RUN_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';
const UNIT = 'rulie.service';

/** The watcher is quiet, because what it prints would end up in the system's log. */
export const WATCH_QUIETLY = ['watch', '--quiet', '--keep-trying'];
export const WATCH_SUPERVISED = ['watch', '--supervised'];
const WATCH_WITHOUT_DESKTOP = ['watch', '--no-desktop', '--keep-trying', '--as-service'];

/** `server` is a systemd unit that starts with a machine that has no desktop. */
export type Starter = 'systemd' | 'server' | 'xdg' | 'launchd' | 'windows';

export function planAutostart(starter: Starter, machine: Machine): Plan {
  const command = installedCommand(machine);
  const paths = autostartPaths(machine);
  switch (starter) {
    case 'systemd':
    case 'server':
      return {
        files: [{ path: paths.systemd, content: systemdUnit(command, starter) }],
        commands: [
          ['systemctl', '--user', 'daemon-reload'],
          ['systemctl', '--user', 'enable', '--now', UNIT],
        ],
      };
    case 'xdg':
      return { files: [{ path: paths.xdg, content: desktopEntry(command) }], commands: [] };
    case 'launchd':
      return {
        files: [{ path: paths.launchd, content: launchAgent(command) }],
        commands: [
          ['launchctl', 'load', paths.launchd],
          ['launchctl', 'start', HOST_NAME],
        ],
      };
    case 'windows': {
      // In the foreground, a batch file would keep a console window open all day.
      const line = `"${command}" watch --quiet --background`;
      return {
        files: [],
        commands: [['reg', 'add', RUN_KEY, '/v', 'Rulie', '/t', 'REG_SZ', '/d', line, '/f']],
      };
    }
  }
}

/**
 * `isThere` keeps a service manager from being asked to stop what this home folder never set up. No
 * command waits for the watcher to end, since that may be the very process which runs it.
 */
export function planAutostartRemoval(
  machine: Machine,
  isThere: (path: string) => boolean,
): Removal {
  const { systemd, xdg, launchd } = autostartPaths(machine);
  if (machine.platform === 'win32') {
    return { commands: [['reg', 'delete', RUN_KEY, '/v', 'Rulie', '/f']], paths: [] };
  }
  if (machine.platform === 'darwin') {
    return {
      commands: isThere(launchd) ? [['launchctl', 'remove', HOST_NAME]] : [],
      paths: [launchd],
    };
  }
  return {
    commands: isThere(systemd)
      ? [['systemctl', '--user', 'disable', '--now', '--no-block', UNIT]]
      : [],
    paths: [systemd, xdg],
  };
}

export function hasAutostart(machine: Machine): boolean {
  return machine.platform === 'win32'
    ? hasRegistryValue(RUN_KEY, 'Rulie')
    : Object.values(autostartPaths(machine)).some((path) => existsSync(path));
}

function autostartPaths(machine: Machine): Record<'systemd' | 'xdg' | 'launchd', string> {
  return {
    systemd: joinOn(machine, configFolder(machine), 'systemd/user', UNIT),
    xdg: joinOn(machine, configFolder(machine), 'autostart/rulie.desktop'),
    launchd: joinOn(machine, machine.home, 'Library/LaunchAgents', `${HOST_NAME}.plist`),
  };
}

function systemdUnit(command: string, starter: 'systemd' | 'server'): string {
  // systemd refuses quotes and backslashes in a program's path, but not in an argument.
  const quoted = `"${command.replace(/["\\]/g, '\\$&').replace(/[%$]/g, '$&$&')}"`;
  const isServer = starter === 'server';
  const target = isServer ? 'default.target' : 'graphical-session.target';
  return `[Unit]
Description=Rulie mail notifications
${isServer ? '' : `PartOf=${target}\nAfter=${target}\n`}
[Service]
ExecStart=/bin/sh ${quoted} ${(isServer ? WATCH_WITHOUT_DESKTOP : WATCH_QUIETLY).join(' ')}
StandardOutput=null
StandardError=journal
Restart=on-failure
RestartSec=10
KillMode=process

[Install]
WantedBy=${target}
`;
}

/** Unlike systemd and launchd, a desktop does not start again what has failed. */
function desktopEntry(command: string): string {
  // An argument is escaped once for its quotes, and once more as the value of a key.
  const quoted = `"${command
    .replace(/["`$\\]/g, '\\$&')
    .replaceAll('\\', '\\\\')
    .replaceAll('%', '%%')}"`;
  return `[Desktop Entry]
Type=Application
Name=Rulie
Comment=Mail notifications by your rules
Exec=${quoted} ${WATCH_SUPERVISED.join(' ')}
Icon=mail-unread
Terminal=false
`;
}

function launchAgent(command: string): string {
  const words = [command, ...WATCH_QUIETLY].map((word) => `<string>${escapeMarkup(word)}</string>`);
  return `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>Label</key><string>${HOST_NAME}</string>
  <key>ProgramArguments</key><array>${words.join('')}</array>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
  <key>AbandonProcessGroup</key><true/>
</dict>
</plist>
`;
}
