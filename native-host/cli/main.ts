#!/usr/bin/env node
import { problemOf } from '../api/errors.ts';
import { printProblem } from './output.ts';

async function main(): Promise<void> {
  // Browsers add arguments of their own, and the host should not wait for a parser to load.
  if (process.argv[2] === 'host') {
    const { runHost } = await import('./commands/host.ts');
    runHost();
    return;
  }
  const { createProgram } = await import('./program.ts');
  await createProgram().parseAsync();
}

// A reader such as `head` may stop reading early.
process.stdout.on('error', () => process.exit());

main().catch((error: unknown) => {
  printProblem(problemOf(error));
  process.exitCode = 1;
});
