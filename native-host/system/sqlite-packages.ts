/** better-sqlite3 13, which carries binaries for the usual systems. */
export const PREBUILT_SQLITE = 'better-sqlite3-prebuilt';

/** better-sqlite3 12, which downloads or compiles a binary for one major version of Node. */
export const COMPILED_SQLITE = 'better-sqlite3';

/** Those that this Node can use, the better first. Version 13 crashes a Node before 22.14. */
export const SQLITE_PACKAGES =
  Number(process.versions.napi) >= 10 ? [PREBUILT_SQLITE, COMPILED_SQLITE] : [COMPILED_SQLITE];
