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
  /** Absolute, since a browser's PATH may have no Node. */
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

function batchScript({ node, script, env }: Launch, words: string, machine: Machine): string {
  const quote = (text: string): string => `"${text.replaceAll('%', '%%')}"`;
  return [
    '@echo off',
    `rem ${SIGNATURE}`,
    'setlocal',
    // cmd reads a batch file in the console's code page, which would garble accents in the paths.
    'chcp 65001 >nul 2>nul <nul',
    ...Object.entries(env).map(
      ([name, value]) => `if not defined ${name} set ${quote(`${name}=${value}`)}`,
    ),
    `set ${quote(`RULIE_NODE=${node}`)}`,
    'if not exist "%RULIE_NODE%" set "RULIE_NODE=node"',
    // On one line, since "install" and "uninstall" replace this file while cmd is reading it.
    [
      `"%RULIE_NODE%" ${quote(script)} ${words}%*`,
      'call set "RULIE_EXIT=%%errorlevel%%"',
      `rmdir /s /q ${quote(asideFolder(machine.env))} >nul 2>nul`,
      'call exit /b %%RULIE_EXIT%%',
    ].join(' & '),
    '',
  ].join('\r\n');
}
