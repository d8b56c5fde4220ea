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
      # The tests find the pinned SDSL through CXXFLAGS.
      - name: Fetch SDSL
        run: |
          cargo --locked sdsl
          echo "CXXFLAGS=-I$PWD/sdsl-lite/include" >> "$GITHUB_ENV"
      - run: cargo test --locked --workspace --features pareto-bits/serde
      # A failed step spoils neither the later ones nor the results of the earlier ones.
      - run: cargo --locked reproduce quick --require-sdsl
        if: ${{ !cancelled() }}
      - run: cargo --locked compare quick --require-sdsl
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v7
        if: ${{ always() }}
        with:
          name: quick-reproduction-${{ matrix.os }}
          path: target/quick
