import { provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runTool } from './tools.ts';

provideSystemPackages(TEST_NEEDS);
runTool('@biomejs/biome', 'biome', 'check', '--error-on-warnings', '.');
runTool('typescript', 'tsc');
await import('./build.ts');
runTool('vitest', 'vitest', 'run', ...process.argv.slice(2));
