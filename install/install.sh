#!/bin/sh
# Builds Rulie and registers its host for this user's browsers. Arguments go to "rulie install".
set -eu
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)

if ! command -v node >/dev/null 2>&1; then
  echo 'Rulie needs Node 20.19 or newer. Install it, then run this again.' >&2
  exit 1
fi
node "$root/scripts/run.mjs" scripts/build.ts
exec node "$root/dist/host/rulie.js" install "$@"
