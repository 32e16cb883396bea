import { setFlagsFromString } from 'node:v8';

export async function run(): Promise<void> {
  spareTheCompiler();
  // The host does not wait for the parser of arguments. Browsers add arguments of their own.
  if (process.argv[2] === 'host') {
    (await import('./commands/host.ts')).runHost();
    return;
  }
  const { createProgram } = await import('./program.ts');
  const { endWithProblem } = await import('./output/print.ts');
  await createProgram().parseAsync().catch(endWithProblem);
}

/**
 * V8's optimising compiler takes megabytes from its first use, and code that runs once a minute
 * gains nothing by it. With this it waits for a real burst of work. The flags are Node 20's.
 */
function spareTheCompiler(): void {
  if (process.versions.v8.startsWith('11.')) {
    setFlagsFromString('--ticks-before-optimization=20 --max-bytecode-size-for-early-opt=0');
  }
}
