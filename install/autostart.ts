import { existsSync } from 'node:fs';
import { HOST_NAME } from '../native-host/api/protocol.ts';
import { escapeMarkup } from '../native-host/base/display-text.ts';
import { hasRegistryValue } from '../native-host/system/registry.ts';
import { configFolder, joinOn, type Machine } from './machine.ts';
import { installedCommand, type Plan, type Removal } from './plan.ts';

const RUN_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';
const UNIT = 'rulie.service';

/** The watcher is quiet, because what it prints would end up in the system's log. */
const ARGUMENTS = ['watch', '--quiet'];

export type Starter = 'systemd' | 'xdg' | 'launchd' | 'windows';

/**
 * A systemd unit starts with the graphical session, but not every desktop reports that session to
 * systemd.
 */
export const HAS_SYSTEMD_SESSION = ['systemctl', '--user', 'is-active', 'graphical-session.target'];

export function planAutostart(starter: Starter, machine: Machine): Plan {
  const command = installedCommand(machine);
  const paths = autostartPaths(machine);
  switch (starter) {
    case 'systemd':
      return {
        files: [{ path: paths.systemd, content: systemdUnit(command) }],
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
        commands: [['launchctl', 'load', paths.launchd]],
      };
    case 'windows': {
      // In the foreground, a batch file would keep a console window open all day.
      const line = `"${command}" ${ARGUMENTS.join(' ')} --background`;
      return {
        files: [],
        commands: [['reg', 'add', RUN_KEY, '/v', 'Rulie', '/t', 'REG_SZ', '/d', line, '/f']],
      };
    }
  }
}

/** `isThere` keeps a service manager from being asked to stop what this home folder never set up. */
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
      commands: isThere(launchd) ? [['launchctl', 'unload', launchd]] : [],
      paths: [launchd],
    };
  }
  return {
    commands: isThere(systemd) ? [['systemctl', '--user', 'disable', '--now', UNIT]] : [],
    paths: [systemd, xdg],
  };
}

export function hasAutostart(machine: Machine): boolean {
  return machine.platform === 'win32'
    ? hasRegistryValue(RUN_KEY, 'Rulie')
    : Object.values(autostartPaths(machine)).some((path) => existsSync(path));
}

function autostartPaths(machine: Machine): Record<Exclude<Starter, 'windows'>, string> {
  return {
    systemd: joinOn(machine, configFolder(machine), 'systemd/user', UNIT),
    xdg: joinOn(machine, configFolder(machine), 'autostart/rulie.desktop'),
    launchd: joinOn(machine, machine.home, 'Library/LaunchAgents', `${HOST_NAME}.plist`),
  };
}

function systemdUnit(command: string): string {
  // systemd refuses quotes and backslashes in a program's path, but not in an argument.
  const quoted = `"${command.replace(/["\\]/g, '\\$&').replace(/[%$]/g, '$&$&')}"`;
  return `[Unit]
Description=Rulie mail notifications
PartOf=graphical-session.target
After=graphical-session.target

[Service]
ExecStart=/bin/sh ${quoted} ${ARGUMENTS.join(' ')}
Restart=on-failure
RestartSec=10
KillMode=process

[Install]
WantedBy=graphical-session.target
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
Exec=${quoted} ${ARGUMENTS.join(' ')} --keep-trying
Icon=mail-unread
Terminal=false
`;
}

function launchAgent(command: string): string {
  const words = [command, ...ARGUMENTS].map((word) => `<string>${escapeMarkup(word)}</string>`);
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
