import { randomInt } from 'node:crypto';
import { provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runTool } from './tools.ts';

process.env.FAULT_MAILS ??= '5000';
process.env.FAULT_SEED ??= String(randomInt(2 ** 31));
console.log(`FAULT_MAILS=${process.env.FAULT_MAILS} FAULT_SEED=${process.env.FAULT_SEED}`);

provideSystemPackages(TEST_NEEDS);
await import('./build.ts');
runTool('vitest', 'vitest', 'run', 'tests/server/faults.test.ts');
