import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { dependencies } from './package.json';
import { bundleLazyPackages, loadLazily } from './scripts/lazy-packages.ts';
import { collectLicences } from './scripts/licences.ts';
import { trimImapflow } from './scripts/trim-imapflow.ts';

const OUT = 'dist/host';

/** Importing one of Node's modules loads all that it can offer; requiring it loads what is used. */
const requireExternals: Plugin = {
  name: 'require-externals',
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:|better-sqlite3$)/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'required' } : { path, external: true },
    );
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

const keepStatusApart: Plugin = {
  name: 'keep-status-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/quick-status/ }, () => ({
      path: './quick-status.js',
      external: true,
    }));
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
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
  minifyWhitespace: true,
  // These bring binaries of their own, and are the only packages that an installation needs.
  external: Object.keys(dependencies),
  plugins: [trimImapflow, loadLazily, requireExternals, keepStatusApart],
  define: { BUILT_IN_CLIENTS: JSON.stringify(builtInClients) },
  banner: {
    js: "import{createRequire as createBundleRequire}from'node:module';const require=createBundleRequire(import.meta.url);",
  },
  logLevel: 'warning',
} satisfies BuildOptions;

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  ...shared,
  entryPoints: { rulie: 'native-host/cli/main.ts' },
  // What is imported on demand stays in a file of its own, unread until then.
  splitting: true,
  metafile: true,
});
await build({ ...shared, entryPoints: ['native-host/cli/quick-status.ts'] });
chmodSync(`${OUT}/rulie.js`, 0o755);
const inputs = { ...metafile.inputs, ...(await bundleLazyPackages(OUT)).inputs };
writeFileSync(`${OUT}/licences.txt`, collectLicences(Object.keys(inputs)));
