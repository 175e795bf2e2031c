# On a version tag, builds the command line and a .vsix for each platform, and drafts a release with them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, os: ubuntu-24.04, program: modalcert }
          - { platform: linux-arm64, os: ubuntu-24.04-arm, program: modalcert }
          - { platform: darwin-x64, os: macos-26-intel, program: modalcert }
          - { platform: darwin-arm64, os: macos-26, program: modalcert }
          - { platform: win32-x64, os: windows-2025, program: modalcert.exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup update --no-self-update stable && rustup default stable
      - run: scripts/package-extension
      - name: Check a certificate with the bundled server
        run: editors/vscode/server/${{ matrix.program }} check examples/axiom-k.mcert
      - name: Check that the server needs no C library
        if: runner.os == 'Linux'
        run: file editors/vscode/server/modalcert | grep -E 'static(ally|-pie) linked'
      - name: Check that the server needs no Visual C++ runtime
        if: runner.os == 'Windows'
        run: if grep -aio 'vcruntime[0-9_]*\.dll' editors/vscode/server/modalcert.exe; then exit 1; fi
      - name: Gather the files
        run: |
          mkdir release
          cp target/modalcert-${{ matrix.platform }}.vsix release/
          tar -czf release/modalcert-${{ matrix.platform }}.tar.gz LICENSE-APACHE LICENSE-MIT -C target/release ${{ matrix.program }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: release/
          if-no-files-found: error

  # For every other platform: its server is WebAssembly.
  universal:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup update --no-self-update stable && rustup default stable
      - run: scripts/package-extension --universal
      - uses: actions/upload-artifact@v7
        with:
          name: universal
          path: target/modalcert-universal.vsix
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [build, universal]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: release
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" release/* --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
