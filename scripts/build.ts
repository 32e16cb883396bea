import { findPublisherFault, PUBLISHER } from '../manifests/publisher.ts';
import { runTool } from './tools.ts';

const fault = findPublisherFault(PUBLISHER);
if (fault) {
  console.error(`In manifests/publisher.json, ${fault}`);
  process.exit(1);
}
await import('../esbuild.config.ts');
for (const family of ['chrome', 'firefox']) {
  runTool('vite', 'vite', 'build', '--mode', family);
}
// Not on stdout, where "npm pack" names its tarball.
console.error('Built dist/host, dist/chrome and dist/firefox.');
