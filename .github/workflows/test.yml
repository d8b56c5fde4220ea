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
    timeout-minutes: 45
    env:
      CARGO_INCREMENTAL: 0
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup update stable && rustup default stable
      - name: Install SDSL
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libsdsl-dev
      - run: cargo test --workspace
      - run: cargo reproduce quick
      - uses: actions/upload-artifact@v4
        with:
          name: quick-reproduction-${{ matrix.os }}
          path: target/quick
