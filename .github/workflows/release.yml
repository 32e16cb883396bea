name: Release
on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  archive:
    runs-on: ${{ matrix.os }}
    strategy:
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # The version that the tests of the archive and of Windows run on.
          node-version: 22
      - run: npm run package
      - name: Install from the archive
        shell: bash
        run: |
          mkdir unpacked
          if [ "$RUNNER_OS" = Windows ]; then
            7z x -ounpacked packages/rulie-*-windows-*.zip
            unpacked/*/install.cmd --browser chrome
          else
            tar -xzf packages/*.tar.gz -C unpacked
            unpacked/*/install.sh --browser chrome
          fi
          # The extensions are the same everywhere, so only one runner's are published.
          if [ "${{ matrix.os }}" != ubuntu-latest ]; then
            rm packages/*-chrome.zip packages/*-firefox.zip
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: packages/

  publish:
    needs: archive
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum rulie-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes rulie-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
