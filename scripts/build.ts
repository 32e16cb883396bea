import { runTool } from './tools.ts';

await import('../esbuild.config.ts');
for (const family of ['chrome', 'firefox']) {
  runTool('vite', 'vite', 'build', '--mode', family);
}
console.log('Built dist/host, dist/chrome and dist/firefox.');
