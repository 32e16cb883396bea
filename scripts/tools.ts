import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Runs a command of an installed package, and ends this process if it fails. */
export function runTool(packageName: string, command: string, ...args: string[]): void {
  const folder = `node_modules/${packageName}`;
  const { bin } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const script = `${folder}/${typeof bin === 'string' ? bin : bin[command]}`;
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' });
  if (status !== 0) {
    process.exit(status ?? 1);
  }
}

/** The command's own arguments choose among the tests. */
export function runVitest(config: string): void {
  runTool('vitest', 'vitest', 'run', '--config', config, ...process.argv.slice(2));
}

/** In a GitHub workflow this also shows on the run's summary. */
export function remark(text: string): void {
  console.log(`${process.env.GITHUB_ACTIONS ? '::warning::' : 'Note: '}${text}`);
}
