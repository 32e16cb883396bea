import { provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runTool, runVitest } from './tools.ts';

provideSystemPackages(TEST_NEEDS);
runTool('@biomejs/biome', 'biome', 'check', '--error-on-warnings', '.');
runTool('typescript', 'tsc');
await import('./build.ts');
runVitest('vitest.config.ts');
