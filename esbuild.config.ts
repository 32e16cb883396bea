import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { removeTree } from './native-host/system/files.ts';
import { dependencies } from './package.json';
import { bundleLazyPackages, loadLazily } from './scripts/lazy-packages.ts';
import { collectLicences } from './scripts/licences.ts';
import { trimImapflow } from './scripts/trim-imapflow.ts';

const OUT = 'dist/host';

const keepPartsApart: Plugin = {
  name: 'keep-parts-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /\.ts$/ }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path: path.replace(/ts$/, 'js'), external: true } : undefined,
    );
  },
};

/** Whoever has registered an app can build it in, so that their users need not register one. */
const { env } = process;
const builtInClients = {
  google: { clientId: env.RULIE_GOOGLE_CLIENT_ID, clientSecret: env.RULIE_GOOGLE_CLIENT_SECRET },
  microsoft: { clientId: env.RULIE_MICROSOFT_CLIENT_ID },
};

const shared = {
  outdir: OUT,
  bundle: true,
  // Node's loader of ES modules would cost a process that runs all day several megabytes.
  format: 'cjs',
  supported: { 'dynamic-import': false },
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
} satisfies BuildOptions;

removeTree(OUT);
const { metafile } = await build({
  ...shared,
  entryPoints: ['native-host/cli/run.ts', 'native-host/cli/quick-status.ts'],
  // These bring binaries of their own, and are the only packages that an installation needs.
  external: Object.keys(dependencies),
  plugins: [trimImapflow, loadLazily],
  define: { BUILT_IN_CLIENTS: JSON.stringify(builtInClients), 'import.meta.url': 'undefined' },
  metafile: true,
});
const inputs = { ...metafile.inputs, ...(await bundleLazyPackages(shared)).inputs };
writeFileSync(`${OUT}/licences.txt`, collectLicences(Object.keys(inputs)));
writeFileSync(`${OUT}/package.json`, '{ "type": "commonjs" }\n');

await build({
  ...shared,
  entryPoints: { rulie: 'native-host/cli/main.ts' },
  plugins: [keepPartsApart],
  // Builds are told apart by this one file.
  footer: { js: `// ${hashOfFolder(OUT)}` },
});
chmodSync(`${OUT}/rulie.js`, 0o755);

function hashOfFolder(folder: string): string {
  const contents = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`));
  return createHash('sha256').update(Buffer.concat(contents)).digest('hex');
}
