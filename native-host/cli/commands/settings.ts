import type { Command } from 'commander';
import type { Call } from '../../api/paging.ts';
import type { Settings } from '../../api/settings.ts';
import { RulieError } from '../../base/errors.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { type OutputOptions, print } from '../output/print.ts';
import { readSecret } from '../prompts/prompt.ts';

export function addSettingsCommand(program: Command): void {
  const settings = program.command('settings').description('show or change settings');
  settings
    .command('get')
    .argument('[key]', 'the setting; all of them when left out')
    .description('show settings')
    .action(getSettings);
  settings
    .command('set')
    .argument('<key>', 'such as mailCheckSeconds, theme or proxy')
    .argument('<value>', '- asks for it or reads standard input, as for a proxy with a password')
    .description('change a setting')
    .action(apiAction(setSetting));
}

async function getSettings(name: string | undefined, options: OutputOptions): Promise<void> {
  const settings = await withApi((call) => call('settings.get', {}));
  if (name === undefined) {
    print(options, settings, ...Object.entries(settings).map(([key, value]) => `${key} ${value}`));
    return;
  }
  const key = requireKey(settings, name);
  print(options, { [key]: settings[key] }, String(settings[key]));
}

async function setSetting(
  call: Call,
  name: string,
  given: string,
  options: OutputOptions,
): Promise<void> {
  const settings = await call('settings.get', {});
  const key = requireKey(settings, name);
  const text = given === '-' ? await readSecret(`Value of ${key}`, 'standard input', true) : given;
  const value = (await call('settings.set', { [key]: parseLike(settings[key], text) }))[key];
  print(options, { [key]: value }, `${key} is now ${value}.`);
}

function requireKey(settings: Settings, name: string): keyof Settings {
  if (!Object.hasOwn(settings, name)) {
    const remedy = `Choose from ${Object.keys(settings).join(', ')}.`;
    throw new RulieError('BAD_REQUEST', `There is no setting "${name}".`, { remedy });
  }
  return name as keyof Settings;
}

/** Text that does not fit is passed on as it is, for the engine to word the refusal. */
function parseLike(current: unknown, text: string): unknown {
  if (typeof current === 'number' && /^-?\d+(\.\d+)?$/.test(text.trim())) {
    return Number(text);
  }
  return typeof current === 'boolean' && /^(true|false)$/.test(text) ? text === 'true' : text;
}
