//! Compressed vectors in both versions of the format.
//!
//! Release 0.1.0 wrote `tests/fixtures/compressed-1`, each vector in the encoding that names it. They
//! cannot be written again, so the bits below must not change.

use std::fs;

use pareto_bits::{CompressedBitVec, Persist, RankSelect, WaveletMatrix};
use pareto_bits_verify::untrusted::open_and_query;
use pareto_bits_verify::{Oracle, check_wavelet};

use crate::contract::protocols::opened_every_way;
use crate::damaged_files::accepts_some_mutations;
use crate::files::{committed_as, fixture};
use crate::{bit_vec, rng};

/// Whether bit `i` is set in noise of `percent` ones. A generator's next version might give other bits.
fn noise(i: usize, percent: u64) -> bool {
    let mixed = (i as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed >> 32) % 100 < percent
}

/// Runs that end with a chance of `percent` at each bit.
fn runs(len: usize, percent: u64) -> Vec<bool> {
    let mut bit = false;
    Vec::from_iter((0..len).map(|i| {
        bit ^= noise(i, percent);
        bit
    }))
}

/// The bits of each committed vector, by the name of its file.
fn committed_vectors() -> Vec<(&'static str, Vec<bool>)> {
    let even = |len, percent| Vec::from_iter((0..len).map(|i| noise(i, percent)));
    let short_runs = runs(9000, 6);
    let patchy = Vec::from_iter((0..9000).map(|i| match i / 128 % 7 {
        0 | 4 => false,
        1 => noise(i, 50),
        2 => true,
        3 => noise(i, 93),
        5 => short_runs[i],
        _ => noise(i, 9),
    }));
    let regions = [
        even(9000, 50),
        vec![false; 20_000],
        even(20_000, 2),
        runs(30_000, 2),
        vec![true; 20_000],
        even(20_000, 98),
        patchy.clone(),
    ];
    vec![
        ("empty", vec![]),
        ("constant-zeros", vec![false; 1001]),
        ("constant-ones", vec![true; 1001]),
        ("plain", even(3001, 50)),
        ("ones-sampled", even(30_001, 2)),
        ("ones-unsampled", even(20_001, 21)),
        ("zeros-sampled", even(30_001, 98)),
        ("zeros-unsampled", even(20_001, 79)),
        ("runs", runs(50_001, 2)),
        ("table", runs(3001, 1)),
        ("blocks", patchy),
        ("regions", regions.concat()),
    ]
}

/// The ones of the committed vector of 2^64 - 1 bits.
fn far_ones() -> Vec<u64> {
    let spread = (0..300).map(|k| k * k * (1 << 47) + k);
    let last = (0..2000).filter(|&i| noise(i, 50));
    Vec::from_iter(spread.chain(last.map(|i| u64::MAX - 2000 + i as u64)))
}

/// The symbols of the committed matrix, whose levels differ in character.
fn committed_symbols() -> Vec<u64> {
    let long = runs(12_000, 2);
    let bits = |i: usize| [noise(i, 50), noise(i + 12_000, 3), false, long[i]];
    let symbol = |i| {
        bits(i)
            .into_iter()
            .rfold(0, |high, bit| high * 2 + u64::from(bit))
    };
    Vec::from_iter((0..12_000).map(symbol))
}

#[test]
fn every_encoding_of_version_1_opens_as_if_it_were_built_today() {
    for (name, bits) in committed_vectors() {
        let (path, built) = (
            fixture(&format!("compressed-1/{name}")),
            CompressedBitVec::from(bit_vec(&bits)),
        );
        assert_eq!(fs::read(&path).unwrap()[8], 1);
        let oracle = Oracle::sampled(&bits, &[], 200, &mut rng());
        oracle
            .check(&CompressedBitVec::load(&path).unwrap())
            .unwrap();
        opened_every_way(&path, |opened: &CompressedBitVec| {
            assert!(opened.to_bytes() == built.to_bytes(), "{name}")
        });
    }
}

#[test]
fn the_greatest_length_of_version_1_opens_where_it_fits() {
    let path = fixture("compressed-1/far");
    if usize::BITS < 64 {
        return assert!(matches!(
            CompressedBitVec::load(path),
            Err(pareto_bits::Error::TooLong { .. })
        ));
    }
    opened_every_way(&path, |opened: &CompressedBitVec| {
        assert_eq!(opened.len(), usize::MAX);
        assert!(opened.ones().map(|one| one as u64).eq(far_ones()));
    });
}

#[test]
fn a_matrix_of_version_1_opens_and_is_saved_in_version_2() {
    opened_every_way(
        &fixture("compressed-1/wavelet"),
        |opened: &WaveletMatrix<CompressedBitVec>| {
            check_wavelet(opened, &committed_symbols(), 10);
            assert_eq!(opened.to_bytes()[8], 2);
        },
    );
}

#[test]
fn a_damaged_file_of_version_1_is_refused_or_consistent() {
    let names = committed_vectors().into_iter().map(|(name, _)| name);
    let files = names
        .chain(["far", "wavelet"])
        .map(|name| fs::read(fixture(&format!("compressed-1/{name}"))).unwrap());
    accepts_some_mutations(files, 150, open_and_query::<CompressedBitVec>);
}

#[test]
fn the_committed_vectors_of_version_2_are_read_and_written_unchanged() {
    let periodic = |ones, period, len| Vec::from_iter((0..len).map(|i| i % period < ones));
    let even = |percent, len| Vec::from_iter((0..len).map(|i| noise(i, percent)));
    let vectors = [
        (
            "one-run",
            [vec![false; 70], vec![true; 100], vec![false; 3]].concat(),
        ),
        ("table", runs(1001, 1)),
        ("positions", even(2, 30_001)),
        ("positions-of-zeros", even(98, 30_001)),
        ("short-runs", periodic(7, 500, 100_001)),
        ("long-runs", periodic(300, 700, 140_001)),
        (
            "blocks",
            [runs(6000, 6), even(3, 1000), even(50, 500), even(97, 1000)].concat(),
        ),
        ("plain", even(50, 20_001)),
        (
            "regions",
            [
                even(50, 9000),
                vec![false; 40_000],
                even(2, 20_000),
                vec![true; 40_000],
                even(98, 9001),
            ]
            .concat(),
        ),
    ];
    for (name, bits) in vectors {
        let path = committed_as(
            &format!("compressed-2/{name}"),
            &CompressedBitVec::from(bit_vec(&bits)),
        );
        let oracle = Oracle::sampled(&bits, &[], 200, &mut rng());
        oracle
            .check(&CompressedBitVec::load(&path).unwrap())
            .unwrap();
        opened_every_way(&path, |opened: &CompressedBitVec| {
            assert_eq!(opened.len(), bits.len())
        });
    }
}
