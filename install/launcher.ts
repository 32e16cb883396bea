import { joinOn, type Machine } from './machine.ts';

export interface Launch {
  /** Absolute, since a browser's PATH may have no Node. */
  node: string;
  script: string;
  /** Set in the host's environment, which is otherwise the browser's. */
  env: Record<string, string>;
}

export interface ScriptFile {
  path: string;
  content: string;
}

/** The script that a browser runs. A host manifest can name a program, but no arguments. */
export function hostLauncher(folder: string, launch: Launch, machine: Machine): ScriptFile {
  if (machine.platform === 'win32') {
    return { path: joinOn(machine, folder, 'rulie-host.bat'), content: batchScript(launch) };
  }
  return { path: joinOn(machine, folder, 'rulie-host'), content: shellScript(launch) };
}

function shellScript({ node, script, env }: Launch): string {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const settings = Object.entries(env).map(([name, value]) => `export ${name}=${quote(value)}`);
  return ['#!/bin/sh', ...settings, `exec ${quote(node)} ${quote(script)} host "$@"`, ''].join(
    '\n',
  );
}

function batchScript({ node, script, env }: Launch): string {
  const quote = (text: string): string => `"${text.replaceAll('%', '%%')}"`;
  const settings = Object.entries(env).map(([name, value]) => `set ${quote(`${name}=${value}`)}`);
  // cmd reads a batch file in the console's code page, which would garble accents in the paths.
  const start = ['@echo off', 'chcp 65001 >nul 2>nul <nul'];
  return [...start, ...settings, `${quote(node)} ${quote(script)} host %*`, ''].join('\r\n');
}
