import { favourMemory } from '../system/v8-tuning.ts';

export async function run(): Promise<void> {
  if (['host', 'watch'].some((command) => process.argv.slice(2, 4).includes(command))) {
    favourMemory();
  }
  // The host does not wait for the parser of arguments. Browsers add arguments of their own.
  if (process.argv[2] === 'host') {
    (await import('./commands/host.ts')).runHost();
    return;
  }
  const { createProgram } = await import('./program.ts');
  const { endWithProblem } = await import('./output/print.ts');
  await createProgram().parseAsync().catch(endWithProblem);
}
