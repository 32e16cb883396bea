import { asideFolder } from '../native-host/system/files.ts';
import { joinOn, type Machine } from './machine.ts';

/** Where version managers and package managers keep Node, for when the recorded one has gone. */
const USUAL_NODES = [
  '/opt/homebrew/bin/node',
  '/usr/local/bin/node',
  '/usr/bin/node',
  '"$HOME"/.volta/bin/node',
  '"$HOME"/.nvm/versions/node/*/bin/node',
  '"$HOME"/.local/share/fnm/aliases/default/bin/node',
  '"$HOME"/.local/share/mise/installs/node/*/bin/node',
  '"$HOME"/.asdf/installs/nodejs/*/bin/node',
];

const NO_NODE = 'Rulie: Node was not found. Install Node 20.19 or newer, then run: rulie install';

/** By this line, Rulie tells its own scripts from another program's of the same name. */
export const SIGNATURE = 'Written by "rulie install".';

export interface Launch {
  /** Node's absolute path, since a browser's PATH may have no Node. */
  node: string;
  script: string;
  /** Set in the script's environment, unless that has them already. */
  env: Record<string, string>;
}

export interface PlannedFile {
  path: string;
  content: string | Buffer;
  isProgram?: boolean;
}

/** The script that a browser runs. A host manifest can name a program, but no arguments. */
export function hostLauncher(folder: string, launch: Launch, machine: Machine): PlannedFile {
  const name = machine.platform === 'win32' ? 'rulie-host.bat' : 'rulie-host';
  return launcher(joinOn(machine, folder, name), launch, machine, 'host ');
}

export function launcher(path: string, launch: Launch, machine: Machine, words = ''): PlannedFile {
  const content =
    machine.platform === 'win32' ? batchScript(launch, words, machine) : shellScript(launch, words);
  return { path, content, isProgram: true };
}

function shellScript({ node, script, env }: Launch, words: string): string {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  return [
    '#!/bin/sh',
    `# ${SIGNATURE}`,
    ...Object.entries(env).map(
      ([name, value]) => `[ -n "$${name}" ] || export ${name}=${quote(value)}`,
    ),
    `for node in ${quote(node)} "$(command -v node)" ${USUAL_NODES.join(' ')}; do`,
    `  [ -x "$node" ] && exec "$node" ${quote(script)} ${words}"$@"`,
    'done',
    `echo ${quote(NO_NODE)} >&2`,
    'exit 127',
    '',
  ].join('\n');
}

/** cmd reads a batch file in the console's code page, but its variables are always right. */
const USER_FOLDERS = ['LOCALAPPDATA', 'APPDATA', 'USERPROFILE'];

function batchScript({ node, script, env }: Launch, words: string, machine: Machine): string {
  const spell = (path: string): string => spellInBatch(path, machine);
  const lines = [
    ...Object.entries(env).map(
      ([name, value]) => `if not defined ${name} set "${name}=${spell(value)}"`,
    ),
    `set "RULIE_NODE=${spell(node)}"`,
    'if not exist "%RULIE_NODE%" set "RULIE_NODE=node"',
    // These commands share one line, since "install" and "uninstall" replace this file while cmd is
    // reading it.
    [
      `"%RULIE_NODE%" "${spell(script)}" ${words}%*`,
      'call set "RULIE_EXIT=%%errorlevel%%"',
      `rmdir /s /q "${spell(asideFolder(machine.env))}" >nul 2>nul`,
      'call exit /b %%RULIE_EXIT%%',
    ].join(' & '),
  ];
  const codePage = /\P{ASCII}/u.test(lines.join()) ? ['chcp 65001 >nul 2>nul <nul'] : [];
  return ['@echo off', `rem ${SIGNATURE}`, 'setlocal', ...codePage, ...lines, ''].join('\r\n');
}

/** Keeps the user's name, which may have accents, out of the file. */
function spellInBatch(path: string, { env }: Machine): string {
  const name = USER_FOLDERS.find(
    (each) => env[each] && path.toLowerCase().startsWith(`${env[each]}\\`.toLowerCase()),
  );
  const rest = path.slice(name ? env[name]?.length : 0).replaceAll('%', '%%');
  return name ? `%${name}%${rest}` : rest;
}
