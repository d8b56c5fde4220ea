set positional-arguments

run := "cargo run --manifest-path " + quote(justfile_directory() / "Cargo.toml") + " --package pareto-bits-run --"

# List the recipes
default:
    @just --list --unsorted

# Measure the paper's experiments and write its tables, figures and verdicts; `quick` for a short run
[no-cd]
reproduce *options:
    @{{ run }} reproduce "$@"

# Measure the whole field of rivals, on bits, sorted integers and text; `quick` for a short run
[no-cd]
compare *options:
    @{{ run }} compare "$@"

# Write the tables and figures again from the raw samples
[no-cd]
report *options:
    @{{ run }} report "$@"

# Fetch SDSL 3 from GitHub, so that later runs measure it beside its stand-ins
[no-cd]
sdsl *options:
    @{{ run }} sdsl "$@"

# Run the criterion benches that match a filter, such as uniform-1M-50/rank/independent
bench *options:
    @{{ run }} bench "$@"

# Print medians for a few cells, on the tuning seed
[no-cd]
tune *options:
    @{{ run }} tune "$@"

# Check the rivals' answers on ARM64, by a tiny comparison under qemu; its times mean nothing
compare-arm64:
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 TARGET=aarch64-unknown-linux-gnu bash tools/cross-cargo run --release --package pareto-bits-measure --features awry -- \
        compare --quick --sizes 3K --densities 50 --no-sdsl --results target/arm64/results --machine qemu
    grep -qw neon target/arm64/results/qemu/compare/run.csv
    ! grep -E 'wrong answer|panicked' target/arm64/results/qemu/compare/skipped.csv

# Check that the packages build, install and run outside the checkout
check-packages:
    @cargo run --package pareto-bits-check-packages

# Compare every query with a plain scan, in the paper's five suites; `--quick` for a sample
[no-cd]
verify *options:
    @cargo run --manifest-path {{ quote(justfile_directory() / "Cargo.toml") }} --release --package pareto-bits-verify -- "$@"

# Run the conformance suite in a release build, with the vectors past 2^32 bits
test-release *filters:
    cargo test --release --package pareto-bits --test suite -- --include-ignored "$@"

# Run the library's tests under AddressSanitizer; some of them ask for memory that must be refused
test-asan *filters:
    ASAN_OPTIONS=allocator_may_return_null=1 RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Zsanitizer=address cargo test --target host-tuple --target-dir target/asan --package pareto-bits --lib --test suite -- "$@"

# Fuzz the loader and query what it accepts; needs cargo-fuzz
fuzz seconds="180":
    cargo run --package pareto-bits-verify --no-default-features --features fm-index --example fuzz_seeds -- fuzz/corpus/load
    cp tests/fixtures/compressed-1/*.pbits fuzz/corpus/load
    RUSTC_BOOTSTRAP=1 cargo fuzz run --debug-assertions --sanitizer none load -- -max_total_time="$1" -timeout=20

# Fuzz the reader of `pbits build`; needs cargo-fuzz
fuzz-reader seconds="180":
    mkdir -p fuzz/corpus/read
    RUSTC_BOOTSTRAP=1 cargo fuzz run --debug-assertions --sanitizer none read fuzz/corpus/read cli/input/tests/fixtures -- -max_total_time="$1" -timeout=20 -max_len=4096

# Test the tests on one of every `n` mutants of the library; needs cargo-mutants and cargo-nextest
mutants n="100" *options:
    n=$1; shift; RUSTFLAGS=-Ctarget-cpu=native cargo mutants --package pareto-bits --sharding round-robin --shard "0/$n" "$@"

# Count the ARM64 instructions of rank and select, and update docs/arm64.md
asm-counts cargo="cargo":
    mkdir -p target
    CARGO_BUILD_TARGET=aarch64-apple-darwin "$1" rustc --release --package pareto-bits-assembly --features sux --lib -- --emit asm=target/probes.s,llvm-ir=target/probes.ll
    cargo run --package pareto-bits-assembly -- target/probes.s target/probes.ll docs/arm64.md
