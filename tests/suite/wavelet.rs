//! The wavelet matrix against a scan, over each bit vector.
#![allow(unsafe_code)]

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
fn a_batch_answers_as_many_queries_as_all_slices_hold() {
    for bits in [3, 12] {
        let symbols = random(200, bits);
        let positions = Vec::from_iter((0..200).rev());
        let matrix: WaveletMatrix = WaveletMatrix::from_slice(&symbols);
        let sizes = [0, 1, 63, 64, 65, 130];
        for (asked, placed) in sizes.into_iter().flat_map(|a| sizes.map(|b| (a, b))) {
            for slots in sizes {
                let mut out = vec![usize::MAX; slots];
                matrix.rank_batch(&symbols[..asked], &positions[..placed], &mut out);
                let ranks = (0..asked.min(placed)).map(|k| matrix.rank(symbols[k], positions[k]));
                let mut expected = Vec::from_iter(ranks);
                expected.resize(slots, usize::MAX);
                assert_eq!(out, expected);
            }
        }
    }
}

#[test]
fn loaded_viewed_and_mapped_matrices_agree_with_a_scan() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("matrix.pbits");
    for symbols in [vec![], vec![0; 5], random(500, 8), random(40, 64)] {
        for_each_structure!(|T| {
            type Matrix = WaveletMatrix<T>;
            Matrix::from_slice(&symbols).save(&path).unwrap();
            check_wavelet(&Matrix::load(&path).unwrap(), &symbols, 30);
            let bytes = std::fs::read(&path).unwrap();
            check_wavelet(&Matrix::view(&bytes).unwrap().0, &symbols, 30);
            // SAFETY: nothing else knows of the file.
            check_wavelet(
                &unsafe { Matrix::map(&path) }.unwrap().clone(),
                &symbols,
                30,
            );
        });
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
        assert!(
            matrix
                .iter()
                .rev()
                .step_by(50)
                .eq(symbols.iter().copied().rev().step_by(50))
        );
        assert_eq!((&matrix).into_iter().len(), symbols.len());

        let mut counts = BTreeMap::new();
        symbols
            .iter()
            .for_each(|&symbol| *counts.entry(symbol).or_insert(0) += 1);
        assert!(matrix.value_counts(..).eq(counts));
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
