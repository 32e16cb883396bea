#!/usr/bin/env node
const words = process.argv.slice(2);

// A reader such as `head` may stop reading early.
process.stdout.on('error', () => process.exit());

// Each way loads only what it needs, and the first two do not wait for the parser of arguments.
if (words[0] === 'host') {
  // Browsers add arguments of their own.
  (await import('./commands/host.ts')).runHost();
} else if (/^status( --json)?$/.test(words.join(' '))) {
  await import('./quick-status.ts');
} else {
  const { createProgram } = await import('./program.ts');
  const { endWithProblem } = await import('./output.ts');
  await createProgram().parseAsync().catch(endWithProblem);
}

export {};
