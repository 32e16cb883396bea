#!/usr/bin/env node
import { endWithProblem } from './output/print.ts';

// A reader such as `head` may stop reading early.
process.stdout.on('error', () => process.exit());

// A status bar may run `rulie status` every few seconds, so that loads nothing of the rest.
if (/^status( --json)?$/.test(process.argv.slice(2).join(' '))) {
  const json = process.argv.includes('--json');
  void import('./commands/status.ts')
    .then(({ showStatus }) => showStatus({ json }))
    .catch(endWithProblem);
} else {
  void import('./run.ts').then(({ run }) => run());
}
