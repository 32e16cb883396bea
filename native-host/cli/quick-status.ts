// A status bar may run `rulie status` every few seconds, so this is built as one small file.
import { showStatus } from './commands/status.ts';
import { endWithProblem } from './output/print.ts';

void showStatus({ json: process.argv.includes('--json') }).catch(endWithProblem);
