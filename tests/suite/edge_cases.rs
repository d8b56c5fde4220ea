//! Inputs on which other rank and select libraries have failed. Those past 2^32 bits are in `wide`,
//! misreported space is in `space`, and zero bytes in text are in `wavelet`.

use pareto_bits::{BitVec, Error};
use pareto_bits_verify::inputs::{complement, ones_at};
use pareto_bits_verify::{Oracle, Query, subjects};

use crate::{agrees_on_a_sample, agrees_with_a_scan, all_pass, bit_vec, rng};

/// Every structure in every form gives this very answer.
#[track_caller]
fn all_answer(bits: &BitVec, query: Query, argument: usize, expected: Option<usize>) {
    for subject in subjects() {
        let found = subject.build(bits.clone()).answers(query, &[argument]);
        assert_eq!(found, [expected], "{subject}: {query}({argument})");
    }
}

/// Every structure built from `given` behaves as if built from `meant`.
#[track_caller]
fn all_take(given: &BitVec, meant: &[bool]) {
    let oracle = Oracle::complete(meant);
    for subject in subjects() {
        if let Err(fault) = oracle.check(&*subject.build(given.clone())) {
            panic!("{subject}: {fault}");
        }
    }
}

#[test]
fn empty_or_constant() {
    agrees_with_a_scan(&[]);
    agrees_with_a_scan(&[false; 10]);
    agrees_with_a_scan(&[true; 10]);
    all_take(&BitVec::from_positions([], 10).unwrap(), &[false; 10]);
}

#[test]
fn padding_is_not_taken_for_zeros() {
    all_answer(&bit_vec(&[true]), Query::Select(false), 0, None);
    for len in [319, 321, 511, 513, 4095, 4097] {
        for zeros in [255, 256, 257] {
            let zeros_first = ones_at(zeros..len, len);
            let zeros_last = ones_at(0..len - zeros, len);
            for bits in [zeros_first, zeros_last] {
                all_answer(&bit_vec(&bits), Query::Select(false), zeros, None);
                all_pass(
                    subjects(),
                    &Oracle::sampled(&bits, &[zeros], 20, &mut rng()),
                );
            }
        }
    }
}

#[test]
fn dirty_padding_is_ignored() {
    all_take(&BitVec::from_words(vec![u64::MAX], 1).unwrap(), &[true]);
    all_take(
        &BitVec::from_words(vec![u64::MAX; 2], 64).unwrap(),
        &[true; 64],
    );
    all_take(&BitVec::from_words(vec![u64::MAX; 20], 0).unwrap(), &[]);
}

/// `from_words` is the one way to shrink a `BitVec`.
#[test]
fn stale_bits_do_not_come_back() {
    let mut bits = BitVec::from_words(bit_vec(&[true; 65]).words().to_vec(), 1).unwrap();
    bits.extend([false; 129]);
    assert_eq!(bits.count_ones(), 1);
    all_take(&bits, &ones_at([0], 130));
}

/// A read past the end may well give the right answer, so this matters most under the sanitizer.
#[test]
fn sparse_vectors_of_every_word_count() {
    // Two of the paper's largest superblocks, then the ends of two of `DenseBitVec`'s.
    for words in (1..=129).chain([1023, 1024, 1025, 2047, 2048, 2049]) {
        let len = words * 64;
        for bits in [ones_at([0], len), ones_at([0, len - 1], len)] {
            all_pass(subjects(), &Oracle::sampled(&bits, &[], 4, &mut rng()));
        }
    }
}

#[test]
fn rank_at_the_length_is_the_count() {
    for len in [15, 30, 240, 512, 4096] {
        let thirds = bit_vec(&ones_at((0..len).step_by(3), len));
        all_answer(&thirds, Query::Rank(true), len, Some(len.div_ceil(3)));
        all_answer(
            &bit_vec(&vec![true; len]),
            Query::Rank(true),
            len,
            Some(len),
        );
    }
}

#[test]
fn out_of_range_arguments_invent_nothing() {
    let ones = bit_vec(&[true; 64]);
    all_answer(&ones, Query::Rank(false), 100, Some(0));
    for (query, expected) in [
        (Query::Get, None),
        (Query::Rank(true), Some(64)),
        (Query::Rank(false), Some(0)),
        (Query::RankInclusive(true), Some(64)),
        (Query::RankInclusive(false), Some(0)),
        (Query::RankBatch(true), Some(64)),
        (Query::RankBatch(false), Some(0)),
        (Query::Prev(true), Some(63)),
        (Query::Prev(false), None),
    ] {
        all_answer(&ones, query, usize::MAX, expected);
    }
    for bit in [false, true] {
        for query in [Query::Select, Query::SelectBatch, Query::Next] {
            all_answer(&ones, query(bit), usize::MAX, None);
        }
        all_answer(
            &ones,
            Query::RankIter {
                bit,
                start: usize::MAX,
            },
            0,
            None,
        );
    }
}

#[test]
fn full_blocks() {
    for bit in [true, false] {
        for len in [256, 512, 2048, 4096]
            .into_iter()
            .flat_map(|len| len - 1..=len + 1)
        {
            agrees_with_a_scan(&vec![bit; len]);
        }
        for len in [65_535, 65_536, 65_537, 131_073] {
            agrees_on_a_sample(&vec![bit; len], &[32_768, 65_536]);
        }
    }
}

#[test]
fn dense_decoding() {
    let bits = complement(&ones_at([12, 26, 33, 43, 53, 59], 65));
    all_answer(&bit_vec(&bits), Query::Select(true), 54, Some(60));
    agrees_with_a_scan(&bits);
}

fn with_its_complement(bits: &[bool], landmarks: &[usize]) {
    agrees_on_a_sample(bits, landmarks);
    agrees_on_a_sample(&complement(bits), landmarks);
}

#[test]
fn ones_far_apart_over_several_samples() {
    let ones = Vec::from_iter((0..800).map(|k| k * 1024));
    with_its_complement(&ones_at(ones.iter().copied(), 800 * 1024), &ones);
}

#[test]
fn two_ones_with_a_huge_gap() {
    let ones = [5, 5 + (1 << 24)];
    agrees_on_a_sample(&ones_at(ones, ones[1] + 1), &ones);
}

#[test]
fn one_half_full_and_one_empty() {
    with_its_complement(&ones_at(0..150_000, 300_000), &[150_000]);
}

#[test]
fn word_edges() {
    for len in [513, 576, 1024] {
        let bits = ones_at([63, 64, 511, 512], len);
        agrees_with_a_scan(&bits);
        agrees_with_a_scan(&complement(&bits));
    }
}

#[test]
fn bytes_are_least_significant_bit_first() {
    all_take(&BitVec::from_bytes(&[0x01, 0x80]), &ones_at([0, 15], 16));
}

#[test]
fn bad_arguments_are_errors_that_name_the_value() {
    let error = BitVec::from_positions([3, 10], 10).unwrap_err();
    assert!(matches!(
        error,
        Error::PositionOutOfRange {
            position: 10,
            len: 10
        }
    ));
    assert!(error.to_string().contains("position 10"), "{error}");

    let error = BitVec::from_words(vec![0; 2], 129).unwrap_err();
    assert!(matches!(error, Error::TooFewWords { words: 2, len: 129 }));
    assert!(
        error.to_string().contains("length 129 needs 3 words"),
        "{error}"
    );
}
