import { build, type Metafile, type Plugin } from 'esbuild';

/** Large, imported at the top of some module, and needed for few mails or none. */
const LAZY = ['iconv-lite', 'encoding-japanese', 'chardet', 're2js', 'xml2js', 'libmime', 'htmlparser2'];

const fileOf = (name: string): string => `lazy-${name}.cjs`;

/** Replaces each of those with a stand-in that reads the real one when it is first used. */
export const loadLazily: Plugin = {
  name: 'load-lazily',
  setup(bundler) {
    const filter = new RegExp(`^(${LAZY.join('|')})$`);
    bundler.onResolve({ filter }, ({ path, kind }) =>
 kind === 'entry-point' ? undefined : { path, namespace: 'lazy' });
    bundler.onResolve({ filter: /^\.\/lazy-/ }, ({ path }) => ({ path, external: true }));
    // As a prototype, the proxy survives the copying by which esbuild turns exports into imports.
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `
        let real;
        const get = (_, key) => key === '__esModule' ? undefined : (real ??= require('./${fileOf(path)}'))[key];
        module.exports = Object.create(new Proxy({}, { get }));`,
    }));
  },
};

export async function bundleLazyPackages(folder: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: LAZY.map((name) => ({ in: name, out: `lazy-${name}` })),
    outdir: folder,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    plugins: [loadLazily],
    metafile: true,
    logLevel: 'warning',
  });
  return metafile;
}
