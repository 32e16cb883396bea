import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { removeTree } from './native-host/system/files.ts';
import { dependencies } from './package.json';
import { collectLicences } from './scripts/licences.ts';

const OUT = 'dist/host';

/** The program's first file imports the rest as it was built, and does not bundle it a second time. */
const importRunAsBuilt: Plugin = {
  name: 'import-run-as-built',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/run\.ts$/ }, () => ({ path: './run.mjs', external: true }));
  },
};

/** Whoever has registered an app can build it in, so that their users need not register one. */
const { env } = process;
const googleSecret = env.RULIE_GOOGLE_CLIENT_SECRET;
const builtInClients = {
  // Google takes no client without its secret.
  google: googleSecret ? { clientId: env.RULIE_GOOGLE_CLIENT_ID, clientSecret: googleSecret } : {},
  microsoft: { clientId: env.RULIE_MICROSOFT_CLIENT_ID },
};

const shared = {
  outdir: OUT,
  bundle: true,
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
  minifyWhitespace: true,
  // The only packages that an installation needs.
  external: Object.keys(dependencies),
  logLevel: 'warning',
} satisfies BuildOptions;

removeTree(OUT);
// What is imported dynamically gets files of its own, and so takes no memory until it is used.
const { metafile } = await build({
  ...shared,
  entryPoints: ['native-host/cli/run.ts'],
  format: 'esm',
  splitting: true,
  outExtension: { '.js': '.mjs' },
  // Packages written as CommonJS require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  // Its CommonJS build loads its parts in a way that no bundler can follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  // As a string: for an object, esbuild adds a call to every module, and can then drop none as unused.
  define: { BUILT_IN_CLIENTS: JSON.stringify(JSON.stringify(builtInClients)) },
  metafile: true,
});
writeFileSync(`${OUT}/licences.txt`, collectLicences(Object.keys(metafile.inputs)));
writeFileSync(`${OUT}/package.json`, '{ "type": "commonjs" }\n');

await build({
  ...shared,
  entryPoints: { rulie: 'native-host/cli/main.ts' },
  // `rulie status` is all in this file, and does not wait for Node's loader of ES modules.
  format: 'cjs',
  plugins: [importRunAsBuilt],
  define: { 'import.meta.url': '__filename' },
  // Builds are told apart by this one file.
  footer: { js: `// ${hashOfFolder(OUT)}` },
});
chmodSync(`${OUT}/rulie.js`, 0o755);

function hashOfFolder(folder: string): string {
  const contents = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`));
  return createHash('sha256').update(Buffer.concat(contents)).digest('hex');
}
