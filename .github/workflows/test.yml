name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # The macOS runner is ARM64.
        os: [macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 75
    env:
      CARGO_INCREMENTAL: 0
    steps:
      - uses: actions/checkout@v7
      - name: Install Rust
        run: rustup update stable && rustup default stable
      - name: Install SDSL 2
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libsdsl-dev
      - name: Install SDSL 3
        if: runner.os == 'macOS'
        run: |
          git clone --depth 1 https://github.com/xxsds/sdsl-lite "$RUNNER_TEMP/sdsl-lite"
          echo "CXXFLAGS=-I$RUNNER_TEMP/sdsl-lite/include" >> "$GITHUB_ENV"
      - run: cargo test --workspace --features pareto-bits/serde
      - run: cargo reproduce quick --require-sdsl
      - run: cargo compare quick --require-sdsl
      - uses: actions/upload-artifact@v7
        with:
          name: quick-reproduction-${{ matrix.os }}
          path: target/quick
