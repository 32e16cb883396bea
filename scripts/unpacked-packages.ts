import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The C library must match the system's loader, and `-bin` packages hold only programs. */
const UNWANTED = /^libc6$|-bin$/;

/**
 * Unpacks Debian packages and their libraries into `folder`, unless it has them already. Nothing is
 * installed, and apt's own state is left as it is, so this needs no root.
 */
export function provideUnpackedPackages(packages: string[], folder: string): void {
  const stamp = `.has-${packages.join('_')}`;
  if (existsSync(join(folder, stamp))) {
    return;
  }
  console.log(`Unpacking with their libraries, not installing: ${packages.join(' ')}`);
  const work = resolve(`${folder}.partial`);
  rmSync(work, { recursive: true, force: true });
  try {
    const root = join(work, 'root');
    for (const archive of download(packages, work)) {
      run(work, 'dpkg-deb', '--extract', archive, root);
    }
    writeFileSync(join(root, stamp), '');
    rmSync(folder, { recursive: true, force: true });
    renameSync(root, folder);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Gives the names of the archives, which lie in `work`. */
function download(packages: string[], work: string): string[] {
  const configuration = prepareApt(work);
  const apt = (...args: string[]) => run(work, 'apt-get', '-c', configuration, '-q', ...args);
  apt('update');
  const plan = apt('install', '--simulate', '--no-install-recommends', ...packages);
  const libraries = plan.match(/(?<=^Inst )z?lib\S+/gm) ?? [];
  apt('download', ...packages, ...libraries.filter((name) => !UNWANTED.test(name)));
  return readdirSync(work).filter((name) => name.endsWith('.deb'));
}

/**
 * Keeps the system's sources, but takes no package for installed, so that apt names every library.
 * The hooks are cleared because they write to the system's caches.
 */
function prepareApt(work: string): string {
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  mkdirSync(join(work, 'cache/archives/partial'), { recursive: true });
  writeFileSync(join(work, 'status'), '');
  const path = join(work, 'apt.conf');
  writeFileSync(
    path,
    `Dir::State "${work}";
    Dir::State::status "${work}/status";
    Dir::Cache "${work}/cache";
    Dir::Log "${work}";
    Acquire::Languages "none";
    Acquire::Retries "3";
    #clear APT::Update;
    `,
  );
  return path;
}

function run(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
  }
  return stdout;
}
