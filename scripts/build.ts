import { runTool } from './tools.ts';

await import('../esbuild.config.ts');
for (const family of ['chrome', 'firefox']) {
  runTool('vite', 'vite', 'build', '--mode', family);
}
// Not on stdout, where "npm pack" names its tarball.
console.error('Built dist/host, dist/chrome and dist/firefox.');
