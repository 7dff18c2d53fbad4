name: Build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  # The reference tools are Debian packages, so the whole suite runs in Debian.
  test:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: npm run setup && npx install-electron
      - run: .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm run setup && npx install-electron
      - name: Test the hosts and the window, which need no reference tool
        run: |
          npx vitest run --config test/vitest.config.ts test/unit/api test/unit/host
          npx playwright test --config test/e2e --project electron first-run shell
      # A Debian package must name its project's page.
      - run: npm run package -- -c.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v4
        with:
          name: pechat-${{ matrix.os }}
          path: release/pechat-*
