import type { Command } from 'commander';
import { type OutputOptions, print } from '../output/print.ts';

const MARKS = { ok: 'ok  ', warning: 'note', fault: 'FAIL' };

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check the set-up and say how to mend it')
    .action(runDoctor);
}

async function runDoctor(options: OutputOptions): Promise<void> {
  const { examineSetUp } = await import('./findings.ts');
  for await (const finding of examineSetUp()) {
    const remedy = finding.remedy ? [`      ${finding.remedy}`] : [];
    print(options, finding, `${MARKS[finding.level]}  ${finding.message}`, ...remedy);
    if (finding.level === 'fault') {
      process.exitCode = 1;
    }
  }
}
