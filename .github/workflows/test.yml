name: Test
on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
        with:
          # A test builds the released commits.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # Ubuntu otherwise denies an unpackaged Chromium the namespaces of its sandbox.
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: bash .ci/run

  # Dovecot and D-Bus are not to be had here. The rest is, and so is a real installation.
  other-systems:
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - if: runner.os == 'macOS'
        run: install/install.sh --browser chrome --browser firefox
      - if: runner.os == 'Windows'
        shell: powershell
        run: install\install.ps1 --browser chrome --browser firefox
      - run: npx vitest run tests/unit
      - run: node dist/host/rulie.js rules import demo/sample-rules.json
      - run: node dist/host/rulie.js doctor
      - run: node dist/host/rulie.js autostart on
      - run: node dist/host/rulie.js uninstall --purge
