// Loaded into Rulie's process: on SIGWINCH it collects the garbage and says how much is left.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
process.on('SIGWINCH', () => {
  runInNewContext('gc')();
  const { heapUsed, external } = process.memoryUsage();
  process.stderr.write(`retained ${heapUsed + external}\n`);
});
