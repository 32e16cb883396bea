import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { type FileList, OWN_NODE } from '../install/program-files.ts';

/** The running Node as an archive carries it: the program, its own libraries and its licence. */
export function listNodeRuntime(): FileList {
  const node = realpathSync(process.execPath);
  const prefix = process.platform === 'win32' ? dirname(node) : dirname(dirname(node));
  const licence = [join(prefix, 'LICENSE'), join(prefix, 'share/doc/node/LICENSE')].find((path) =>
    existsSync(path),
  );
  return new Map([
    [OWN_NODE, node],
    ...ownLibraries(prefix).map((path) => [join('runtime/lib', basename(path)), path] as const),
    ...(licence ? [[join('runtime', 'LICENSE'), licence] as const] : []),
  ]);
}

/** A Node from nodejs.org has none. One from conda-forge finds them at ../lib, wherever it lies. */
function ownLibraries(prefix: string): string[] {
  const variables = process.config.variables as Record<string, unknown>;
  if (!variables.node_shared && !variables.node_shared_libuv) {
    return [];
  }
  if (!existsSync(join(prefix, 'conda-meta'))) {
    throw new Error(
      "This Node needs libraries of the system's package manager, so an archive of it would not run elsewhere. Use a Node from nodejs.org.",
    );
  }
  const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
  return sharedObjects.filter(
    (path) =>
      existsSync(path) &&
      realpathSync(path).startsWith(join(prefix, 'lib') + sep) &&
      !path.endsWith('.node'),
  );
}
