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
      - name: Check that the tag names this version
        shell: bash
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      # It warns of each client that it cannot build in.
      - run: npm run package
        env:
          RULIE_GOOGLE_CLIENT_ID: ${{ secrets.RULIE_GOOGLE_CLIENT_ID }}
          RULIE_GOOGLE_CLIENT_SECRET: ${{ secrets.RULIE_GOOGLE_CLIENT_SECRET }}
          RULIE_MICROSOFT_CLIENT_ID: ${{ secrets.RULIE_MICROSOFT_CLIENT_ID }}
      - name: Install from the archive
        shell: bash
        run: |
          mkdir unpacked
          if [ "$RUNNER_OS" = Windows ]; then
            7z x -ounpacked packages/rulie-*-windows-*.zip
            (cd unpacked/rulie-* && ./install.cmd --browser chrome)
          else
            tar -xzf packages/*.tar.gz -C unpacked
            (cd unpacked/rulie-* && ./install.sh --browser chrome)
          fi
          # The extensions are the same everywhere, so only one runner's are published.
          if [ "${{ matrix.os }}" != ubuntu-latest ]; then
            rm -r packages/*-chrome.zip packages/*-firefox.zip packages/*-source.zip packages/store
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: packages/

  # Mozilla signs a version only once, so this waits until every archive is made.
  sign:
    needs: archive
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      # Without the secrets it warns. The release also goes on if Mozilla takes too long.
      - run: npm run sign
        id: sign
        continue-on-error: true
        env:
          WEB_EXT_API_KEY: ${{ secrets.WEB_EXT_API_KEY }}
          WEB_EXT_API_SECRET: ${{ secrets.WEB_EXT_API_SECRET }}
      - if: steps.sign.outcome == 'failure'
        run: echo "::warning::Signing failed or timed out. See docs/publishing.md before you publish the draft."
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: packages/

  publish:
    needs: sign
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
      - run: |
          zip -qr rulie-store-listing.zip store
          rm -r store
          sha256sum rulie-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
