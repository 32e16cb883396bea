import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { dependencies } from './package.json';
import { collectLicences } from './scripts/licences.ts';

const OUT = 'dist/host';

/** imapflow imports a logger and a proxy client that Rulie never switches on. */
const leaveOutUnused: Plugin = {
  name: 'leave-out-unused',
  setup(bundler) {
    bundler.onResolve({ filter: /^(pino|socks)$/ }, ({ path }) => ({ path, namespace: 'unused' }));
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: 'export default undefined; export const SocksClient = undefined;',
    }));
  },
};

/** Whoever has registered an app can build it in, so that their users need not register one. */
const { env } = process;
const builtInClients = {
  google: { clientId: env.RULIE_GOOGLE_CLIENT_ID, clientSecret: env.RULIE_GOOGLE_CLIENT_SECRET },
  microsoft: { clientId: env.RULIE_MICROSOFT_CLIENT_ID },
};

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  metafile: true,
  entryPoints: { rulie: 'native-host/cli/main.ts' },
  outdir: OUT,
  bundle: true,
  // What is imported on demand stays in a file of its own, unread until then.
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
  minifyWhitespace: true,
  // These bring binaries of their own, and are the only packages that an installation needs.
  external: Object.keys(dependencies),
  plugins: [leaveOutUnused],
  define: { BUILT_IN_CLIENTS: JSON.stringify(builtInClients) },
  banner: {
    js: "import{createRequire as createBundleRequire}from'node:module';const require=createBundleRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
chmodSync(`${OUT}/rulie.js`, 0o755);
writeFileSync(`${OUT}/licences.txt`, collectLicences(Object.keys(metafile.inputs)));
