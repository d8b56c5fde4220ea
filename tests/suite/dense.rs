//! Selects of `DenseBitVec` and `RapidBitVec` whose answer lies far beyond their sample.

use pareto_bits::Kind;
use pareto_bits_verify::inputs::{complement, ones_at};
use pareto_bits_verify::{Oracle, subjects};

use crate::{all_pass, rng};

const LINE: usize = 512;
const SUPERBLOCK: usize = 1 << 16;

/// Selects each of `rare`. With the `crowded` ones they make the samples sparse, as those follow the
/// mean density.
fn check(crowded: std::ops::Range<usize>, rare: &[usize], len: usize) {
    let landmarks = [rare, &[crowded.start, crowded.end]].concat();
    let bits = ones_at(crowded.chain(rare.iter().copied()), len);
    for bits in [complement(&bits), bits] {
        let dense = subjects()
            .into_iter()
            .filter(|subject| matches!(subject.kind, Kind::Dense | Kind::Rapid));
        all_pass(dense, &Oracle::sampled(&bits, &landmarks, 200, &mut rng()));
    }
}

#[test]
fn a_rare_one_in_every_line_of_several_superblocks() {
    let rare = Vec::from_iter((100..500).map(|line| line * LINE + line));
    check(0..50_000, &rare, 500 * LINE);
}

#[test]
fn a_gap_of_every_length_around_the_window() {
    for lines in 28..37 {
        check(0..20 * LINE, &[(20 + lines) * LINE], 60 * LINE);
    }
}

#[test]
fn rare_ones_at_the_edges_of_superblocks_with_empty_ones_between() {
    let rare = [2, 3, 7]
        .map(|k| [k * SUPERBLOCK - 1, k * SUPERBLOCK])
        .concat();
    check(0..40_000, &rare, 9 * SUPERBLOCK);
}

#[test]
fn a_gap_that_ends_in_a_short_last_superblock() {
    for lines in [1, 31, 32, 33, 63, 64, 65, 95, 96, 97, 128] {
        let len = SUPERBLOCK + lines * LINE - 7;
        check(0..30_000, &[SUPERBLOCK, len - 200, len - 1], len);
    }
}

/// Its 65,536 ones wrap the 16-bit counters exactly.
#[test]
fn a_gap_that_ends_in_a_full_superblock() {
    check(
        2 * SUPERBLOCK..3 * SUPERBLOCK,
        &[9, 5 * SUPERBLOCK],
        5 * SUPERBLOCK + 1,
    );
}
