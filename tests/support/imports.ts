import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { PROJECT } from './scratch.ts';

/** Static, dynamic and type-only imports, and re-exports. */
const IMPORT = /(?:^(?:import|export|\}).* from |^import |\bimport\(\s*)'([^']+)'/gm;

/** Each import in these folders, with `to` as a path from the project's root or a package's name. */
export function importsUnder(...folders) {
  const files = folders.flatMap((top) =>
    readdirSync(join(PROJECT, top), { recursive: true })
      .map((path) => `${top}/${path.replaceAll('\\', '/')}`)
      .filter((path) => /\.tsx?$/.test(path)),
  );
  return files.flatMap((file) => importsIn(file, readFileSync(join(PROJECT, file), 'utf8')));
}

export function importsIn(from, source) {
  return [...source.matchAll(IMPORT)].map(([, target]) => {
    const isOwn = target.startsWith('.');
    return { from, to: isOwn ? posix.join(posix.dirname(from), target) : target, isOwn };
  });
}

/** Gives one loop among these `[from, to]` edges as a list of its nodes, or nothing. */
export function findLoop(edges) {
  const cleared = new Set();
  function walk(node, path) {
    if (path.includes(node)) {
      return [...path.slice(path.indexOf(node)), node];
    }
    const next = cleared.has(node)
      ? []
      : edges.filter(([from, to]) => from === node && to !== node);
    for (const [, to] of next) {
      const loop = walk(to, [...path, node]);
      if (loop) {
        return loop;
      }
    }
    cleared.add(node);
  }
  return edges.map(([from]) => walk(from, [])).find(Boolean);
}
