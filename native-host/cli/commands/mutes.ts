import type { Command } from 'commander';
import type { Mute } from '../../api/mutes.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findMutes } from '../engine/look-up.ts';
import { isoTime, type OutputOptions, print, printIfEmpty } from '../output/print.ts';

export function addMutesCommand(program: Command): void {
  const mutes = program.command('mutes').description('list or remove muted threads and senders');
  mutes.command('list').description('list what is muted').action(listMutes);
  mutes
    .command('remove')
    .argument('<mute...>', 'addresses, subjects or ids')
    .description('let their mail notify again')
    .action(apiAction(removeMutes));
}

async function listMutes(options: OutputOptions): Promise<void> {
  const mutes = await withApi((call) => listAll(call, 'mutes.list', {}));
  printIfEmpty(options, mutes, 'Nothing is muted.');
  for (const mute of mutes) {
    const json = { ...mute, createdAt: isoTime(mute.createdAt) };
    print(options, json, `${describe(mute)}  ${mute.id}`);
  }
}

async function removeMutes(call: Call, names: string[], options: OutputOptions): Promise<void> {
  for (const mute of await findMutes(call, names)) {
    const { id, kind, name } = mute;
    await call('mutes.remove', { id });
    print(options, { id, kind, name }, `${describe(mute)} is no longer muted.`);
  }
}

function describe({ kind, name }: Mute): string {
  return kind === 'thread' ? `The thread "${name}"` : `The sender ${name}`;
}
