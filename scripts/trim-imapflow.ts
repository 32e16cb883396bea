import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

const DECODER = JSON.stringify(resolve('native-host/mail/decode/encoded-words.ts'));

/** What imapflow gets in place of each of these imports. */
const STAND_INS: Record<string, string> = {
  // Rulie never switches on its logger or proxy client, and never downloads through it.
  pino: 'export default undefined;',
  socks: 'export const SocksClient = undefined;',
  './download.js': 'export const downloadMessage = undefined, downloadMessageParts = undefined;',
  // libmime builds the tables of a Chinese character set as it loads, which takes megabytes.
  libmime: `import { decodeEncodedWords } from ${DECODER};
    export default { decodeWords: (text) => decodeEncodedWords(String(text || '')) };`,
};

export const trimImapflow: Plugin = {
  name: 'trim-imapflow',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, importer }) =>
      Object.hasOwn(STAND_INS, path) && /node_modules.imapflow/.test(importer)
        ? { path, namespace: 'stand-in' }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: '.',
    }));
  },
};
