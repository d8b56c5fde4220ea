set positional-arguments

run := "cargo run --manifest-path " + quote(justfile_directory() / "Cargo.toml") + " --package pareto-bits-run --"

# List the recipes
default:
    @just --list --unsorted

# Measure the paper's experiments and write its tables, figures and verdicts; `quick` for a short run
[no-cd]
reproduce *options:
    @{{ run }} reproduce "$@"

# Measure the whole field of rivals and the wavelet workloads; `quick` for a short run
[no-cd]
compare *options:
    @{{ run }} compare "$@"

# Write the tables and figures again from the raw samples
[no-cd]
report *options:
    @{{ run }} report "$@"

# Run the criterion benches that match a filter, such as uniform-1M-50/rank/independent
bench *options:
    @{{ run }} bench "$@"

# Print medians for a few cells, on the tuning seed
[no-cd]
tune *options:
    @{{ run }} tune "$@"

# Check that the packages build, install and run outside the checkout
check-packages:
    @cargo run --package pareto-bits-check-packages
