/** The folder within the host's archive for that system. */
export function archiveFolder(version: string, system: string, processor: string): string {
  return `rulie-${version}-${system}-${processor}`;
}

export function archiveName(version: string, system: string, processor: string): string {
  return `${archiveFolder(version, system, processor)}.${system === 'windows' ? 'zip' : 'tar.gz'}`;
}

/** The one archive that fits, given what a browser says of its platform. There is none for ChromeOS, for example. */
export function chooseArchive(
  version: string,
  { os, arch }: { os: string; arch: string },
): string | undefined {
  // Windows on Arm runs the x64 one, and a 32-bit browser there mostly sits on a 64-bit system.
  if (os === 'win') {
    return archiveName(version, 'windows', 'x64');
  }
  const system = { mac: 'macos', linux: 'linux' }[os];
  const processor = { 'x86-64': 'x64', arm64: 'arm64', aarch64: 'arm64' }[arch];
  return system && processor && archiveName(version, system, processor);
}

export function downloadUrl(repository: string, version: string, name: string): string {
  return `${repository}/releases/download/v${version}/${name}`;
}
