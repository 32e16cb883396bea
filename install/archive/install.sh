#!/bin/sh
# Installs Rulie for this user, with the Node in this folder. Arguments go to "rulie install".
set -eu
app=$(CDPATH='' cd -- "$(dirname -- "$0")/app" && pwd)

# macOS marks a download's programs, and would refuse each one that Apple has not notarised.
if [ "$(uname)" = Darwin ]; then
  xattr -dr com.apple.quarantine "$app" 2>/dev/null || true
fi
exec "$app/runtime/bin/node" "$app/host/rulie.js" install "$@"
