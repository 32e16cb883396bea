#!/usr/bin/env node
// A reader such as `head` may stop reading early.
process.stdout.on('error', () => process.exit());

// These two are built as files of their own, so that the small one is not slowed by the large.
if (/^status( --json)?$/.test(process.argv.slice(2).join(' '))) {
  void import('./quick-status.ts');
} else {
  void import('./run.ts').then(({ run }) => run());
}
