//! The wavelet matrix against a scan, over each bit vector.

use std::collections::BTreeMap;

use pareto_bits::{Persist, WaveletMatrix};
use pareto_bits_verify::{check_wavelet, for_each_structure};

use crate::rng;

/// Checks the matrix over every structure, and that it has `levels` levels.
fn check<S: Copy + Into<u64>>(symbols: &[S], levels: usize) {
    let wide: Vec<u64> = symbols.iter().map(|&symbol| symbol.into()).collect();
    for_each_structure!(|T| {
        let matrix = WaveletMatrix::<T>::from_slice(symbols);
        assert_eq!(matrix.levels(), levels);
        check_wavelet(&matrix, &wide, 150);
    });
}

fn random(len: usize, bits: u32) -> Vec<u64> {
    let mut rng = rng();
    (0..len).map(|_| rng.u64(..) >> (64 - bits)).collect()
}

#[test]
fn no_symbols() {
    check::<u8>(&[], 0);
}

#[test]
fn one_repeated_symbol() {
    check(&[0u8; 700], 0);
    check(&[1u8; 700], 1);
    check(&[b'a'; 700], 7);
    check(&[u64::MAX; 70], 64);
}

#[test]
fn zero_bytes_in_text() {
    check(b"\0", 0);
    check(b"a\0a", 7);
    check(&Vec::from_iter(0..=u8::MAX), 8);
}

#[test]
fn the_greatest_symbols() {
    check(
        &[u64::MAX, 0, u64::MAX - 1, 1 << 63, (1 << 63) - 1, u64::MAX],
        64,
    );
}

#[test]
fn narrower_integers() {
    let numbers = [9, 256, 0, u16::MAX, 9];
    let bytes = WaveletMatrix::<pareto_bits::DenseBitVec>::from_slice(&numbers).to_bytes();
    let wider: WaveletMatrix = WaveletMatrix::from_slice(&numbers.map(u32::from));
    assert_eq!(wider.to_bytes(), bytes);
    check_wavelet(&wider, &numbers.map(u64::from), 100);
}

#[test]
fn random_symbols_of_many_widths() {
    for bits in [1, 2, 7, 8, 9, 16, 25, 32, 33, 63, 64] {
        check(&random(600, bits), bits as usize);
    }
}

#[test]
fn skewed_symbols() {
    let rare_when_large = random(6000, 64)
        .into_iter()
        .map(|word| u64::from(word.trailing_zeros().min(7)));
    check(&Vec::from_iter(rare_when_large), 3);
}

/// Beyond bytes, only a long sequence keeps the table of its symbols' starts.
#[test]
fn a_long_sequence_of_nine_bit_symbols() {
    let symbols = random(470_000, 9);
    let matrix: WaveletMatrix = WaveletMatrix::from_slice(&symbols);
    assert!(matrix.space().bytes(pareto_bits::Component::Regions) > 8 << 9);
    for symbol in [0, 1, 256, 300, 511] {
        let found = Vec::from_iter((0..symbols.len()).filter(|&i| symbols[i] == symbol));
        for (j, &i) in found.iter().enumerate() {
            assert_eq!(
                (matrix.rank(symbol, i), matrix.select(symbol, j)),
                (j, Some(i))
            );
        }
        assert_eq!(matrix.select(symbol, found.len()), None);
    }
}

#[test]
fn an_iterator_builds_what_a_slice_does_and_gives_it_back() {
    for len in [0, 1, 63, 64, 65, 4095, 4096, 4097, 9000] {
        // The high bits first appear late, and the iterator does not know its length.
        let mut symbols = random(len, 3);
        symbols.extend((len > 64).then_some(700));
        let matrix = WaveletMatrix::new(symbols.iter().copied().filter(|_| true));
        assert_eq!(matrix, WaveletMatrix::from_slice(&symbols));
        assert!(matrix.iter().eq(symbols.iter().copied()));

        let mut counts = BTreeMap::new();
        symbols
            .iter()
            .for_each(|&symbol| *counts.entry(symbol).or_insert(0) += 1);
        assert!(matrix.value_counts(..).eq(counts));
    }
}

/// A matrix takes 256 queries of a batch at a time, with the table of starts or without it.
#[test]
fn batches_of_several_groups() {
    for bits in [3, 12] {
        let symbols = random(600, bits);
        let matrix: WaveletMatrix = WaveletMatrix::from_slice(&symbols);
        let positions = Vec::from_iter(0..600);
        let (mut got, mut ranks, mut found) = ([None; 600], [0; 600], [None; 600]);
        matrix.get_batch(&positions, &mut got);
        matrix.rank_batch(&symbols, &positions, &mut ranks);
        matrix.select_batch(&symbols, &ranks, &mut found);
        for (i, &symbol) in symbols.iter().enumerate() {
            let expected = (Some(symbol), matrix.rank(symbol, i), Some(i));
            assert_eq!((got[i], ranks[i], found[i]), expected);
        }
    }
}

#[test]
fn a_matrix_too_large_for_the_cache() {
    let period = random(1001, 8);
    let symbols = period.repeat(pareto_bits::lab::CACHED_BITS / 8 / 1000);
    let matrix: WaveletMatrix = WaveletMatrix::from_slice(&symbols);
    let count = |symbol, symbols: &[u64]| symbols.iter().filter(|&&other| other == symbol).count();
    for i in (0..symbols.len()).step_by(4999).chain([symbols.len() - 1]) {
        let symbol = symbols[i];
        let rank = i / 1001 * count(symbol, &period) + count(symbol, &period[..i % 1001]);
        assert_eq!(
            (matrix.get(i), matrix.rank(symbol, i)),
            (Some(symbol), rank)
        );
    }
}

#[test]
fn building_takes_at_most_four_times_the_result() {
    // Just past a doubling of the arrays.
    const LEN: usize = 7 * 64 * 256 + 100;
    for bits in [1, 2, 3, 8, 9, 33] {
        let symbols = random(LEN, bits);
        let unknown_length = || WaveletMatrix::new(symbols.iter().copied().filter(|_| true));
        let from_slice = || WaveletMatrix::from_slice(&symbols);
        for build in [&unknown_length as &dyn Fn() -> WaveletMatrix, &from_slice] {
            let mut size = 0;
            let peak =
                allocation_counter::measure(|| size = build().space().total_bytes()).bytes_max;
            assert!(peak <= 4 * size as u64, "{bits} bits: {peak} for {size}");
        }
    }
}
