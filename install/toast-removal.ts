import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { readRegistryKey } from '../native-host/system/registry.ts';
import { ACTIVATOR_KEY, toastShortcuts } from '../native-host/system/snore-toast.ts';
import { type Machine, programFolder } from './machine.ts';
import type { Removal } from './plan.ts';

/**
 * Plans the removal of what toasts have left on Windows. What other programs set up for SnoreToast
 * stays.
 */
export function planToastRemoval(machine: Machine): Removal {
  if (machine.platform !== 'win32') {
    return { commands: [], paths: [] };
  }
  const { own, unnamed } = toastShortcuts(machine.env);
  const activator = readRegistryKey(`${ACTIVATOR_KEY}\\LocalServer32`);
  const isOurs = activator?.toLowerCase().startsWith(`${programFolder(machine)}\\`.toLowerCase());
  return {
    commands: isOurs ? [['reg', 'delete', ACTIVATOR_KEY, '/f']] : [],
    paths: leadsToRulie(unnamed) ? [own, withEmptyParents(unnamed)] : [own],
  };
}

function leadsToRulie(shortcut: string): boolean {
  const bytes = existsSync(shortcut) ? readFileSync(shortcut) : Buffer.alloc(0);
  return (['latin1', 'utf16le'] as const).some((code) =>
    bytes.includes('\\Programs\\Rulie\\', 0, code),
  );
}

/** The folders `SnoreToast\0.7.0` go too, where they hold nothing else. */
function withEmptyParents(shortcut: string): string {
  const isAlone = (path: string): boolean => readdirSync(dirname(path)).length === 1;
  const version = dirname(shortcut);
  if (!isAlone(shortcut)) {
    return shortcut;
  }
  return isAlone(version) ? dirname(version) : version;
}
