# Builds Rulie and registers its host for this user's browsers. Arguments go to "rulie install".
$ErrorActionPreference = 'Stop'
$root = Split-Path -Parent $PSScriptRoot

if (-not (Get-Command node -ErrorAction SilentlyContinue)) {
  [Console]::Error.WriteLine('Rulie needs Node 20.19 or newer. Install it, then run this again.')
  exit 1
}
& node (Join-Path $root 'scripts\run.mjs') scripts/build.ts
if ($LASTEXITCODE -ne 0) {
  exit $LASTEXITCODE
}
& node (Join-Path $root 'dist\host\rulie.js') install @args
exit $LASTEXITCODE
