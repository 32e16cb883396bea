import { basename } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';

/** Large, and needed for few mails or none. A package that is itself a function cannot be one. */
const LAZY = [
  '@zone-eu/mailsplit',
  'chardet',
  'dns-packet',
  'encoding-japanese',
  'fast-xml-parser',
  'htmlparser2',
  'iconv-lite',
  'jsonc-parser',
  'libmime',
  'oauth4webapi',
  're2js',
  'socks',
  'tldts',
  'xml2js',
];

const fileOf = (name: string): string => `lazy-${basename(name)}`;

/** Replaces each of those with a stand-in that reads the real one when it is first used. */
export const loadLazily: Plugin = {
  name: 'load-lazily',
  setup(bundler) {
    const filter = new RegExp(`^(${LAZY.join('|')})$`);
    bundler.onResolve({ filter }, ({ path, kind }) =>
      kind === 'entry-point' ? undefined : { path, namespace: 'lazy' },
    );
    bundler.onResolve({ filter: /^\.\/lazy-/ }, ({ path }) => ({ path, external: true }));
    // As a prototype, the proxy survives the copying by which esbuild turns exports into imports.
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `
        let real;
        function get(_, key) {
          if (key === '__esModule') return undefined;
          real ??= require('./${fileOf(path)}.js');
          return real[key] ?? real.default?.[key];
        }
        module.exports = Object.create(new Proxy({}, { get }));`,
    }));
  },
};

export async function bundleLazyPackages(options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    ...options,
    entryPoints: LAZY.map((name) => ({ in: name, out: fileOf(name) })),
    minify: true,
    // Its CommonJS build loads its parts in a way that no bundler can follow.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    plugins: [loadLazily],
    metafile: true,
  });
  return metafile;
}
